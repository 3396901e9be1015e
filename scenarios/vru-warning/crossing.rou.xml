<routes>
    <vType id="careless" vClass="pedestrian" jmIgnoreFoeProb="1" jmIgnoreFoeSpeed="30"
           jmIgnoreJunctionFoeProb="1"/>
    <personFlow id="walker" type="careless" end="3600" period="exp(0.07)">
        <walk from="alley" to="yard"/>
    </personFlow>
</routes>
