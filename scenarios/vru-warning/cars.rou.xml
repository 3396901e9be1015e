<routes>
    <!-- These drivers heed no crossing by themselves. They brake for what they see or are told. -->
    <vType id="car" jmIgnoreFoeProb="1" jmIgnoreFoeSpeed="10" jmIgnoreJunctionFoeProb="1"/>
    <flow id="car" type="car" from="in" to="out" end="3600" period="exp(0.15)" departSpeed="max"/>
</routes>
