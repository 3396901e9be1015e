<routes>
    <flow id="A1" from="A1B1" to="D1E1" period="exp(0.07)" departSpeed="max"/>
    <flow id="A2" from="A2B2" to="D2E2" period="exp(0.07)" departSpeed="max"/>
    <flow id="A3" from="A3B3" to="D3E3" period="exp(0.07)" departSpeed="max"/>
    <flow id="B0" from="B0B1" to="B3B4" period="exp(0.07)" departSpeed="max"/>
    <flow id="C0" from="C0C1" to="C3C4" period="exp(0.07)" departSpeed="max"/>
    <flow id="D0" from="D0D1" to="D3D4" period="exp(0.07)" departSpeed="max"/>
    <flow id="E1" from="E1D1" to="B1A1" period="exp(0.07)" departSpeed="max"/>
    <flow id="E2" from="E2D2" to="B2A2" period="exp(0.07)" departSpeed="max"/>
    <flow id="E3" from="E3D3" to="B3A3" period="exp(0.07)" departSpeed="max"/>
    <flow id="B4" from="B4B3" to="B1B0" period="exp(0.07)" departSpeed="max"/>
    <flow id="C4" from="C4C3" to="C1C0" period="exp(0.07)" departSpeed="max"/>
    <flow id="D4" from="D4D3" to="D1D0" period="exp(0.07)" departSpeed="max"/>
</routes>
