<routes>
    <vType id="bus" vClass="bus"/>
    <vType id="ambulance" vClass="emergency"/>
    <flow id="W" from="W-1" to="3-E" period="exp(0.2)" departLane="best" departSpeed="max"/>
    <flow id="N1" from="N1-1" to="1-S1" period="exp(0.1)" departSpeed="max"/>
    <flow id="N2" from="N2-2" to="2-S2" period="exp(0.1)" departSpeed="max"/>
    <flow id="N3" from="N3-3" to="3-S3" period="exp(0.1)" departSpeed="max"/>
    <flow id="E" from="E-3" to="1-W" period="exp(0.2)" departLane="best" departSpeed="max"/>
    <flow id="S1" from="S1-1" to="1-N1" period="exp(0.1)" departSpeed="max"/>
    <flow id="S2" from="S2-2" to="2-N2" period="exp(0.1)" departSpeed="max"/>
    <flow id="S3" from="S3-3" to="3-N3" period="exp(0.1)" departSpeed="max"/>
    <flow id="bus-W" from="W-1" to="3-E" type="bus" period="exp(0.0055)" departSpeed="max"/>
    <flow id="bus-E" from="E-3" to="1-W" type="bus" period="exp(0.0055)" departSpeed="max"/>
    <flow id="ambulance" from="N2-2" to="3-E" type="ambulance" period="exp(0.002)" departSpeed="max"/>
</routes>
