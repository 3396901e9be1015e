<routes>
    <flow id="A1" from="A1B1" to="C1D1" period="exp(0.07)" departSpeed="max"/>
    <flow id="A2" from="A2B2" to="C2D2" period="exp(0.07)" departSpeed="max"/>
    <flow id="B0" from="B0B1" to="B2B3" period="exp(0.07)" departSpeed="max"/>
    <flow id="C0" from="C0C1" to="C2C3" period="exp(0.07)" departSpeed="max"/>
    <flow id="D1" from="D1C1" to="B1A1" period="exp(0.07)" departSpeed="max"/>
    <flow id="D2" from="D2C2" to="B2A2" period="exp(0.07)" departSpeed="max"/>
    <flow id="B3" from="B3B2" to="B1B0" period="exp(0.07)" departSpeed="max"/>
    <flow id="C3" from="C3C2" to="C1C0" period="exp(0.07)" departSpeed="max"/>
</routes>
