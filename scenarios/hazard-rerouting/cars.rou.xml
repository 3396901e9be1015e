<routes>
    <route id="east" edges="in direct out"/>
    <flow id="car" route="east" begin="0" end="900" period="exp(0.15)" departSpeed="max"/>
</routes>
