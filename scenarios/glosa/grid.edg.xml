<edges>
    <edge id="A1B1" from="A1" to="B1"/>
    <edge id="B1C1" from="B1" to="C1"/>
    <edge id="C1D1" from="C1" to="D1"/>
    <edge id="A2B2" from="A2" to="B2"/>
    <edge id="B2C2" from="B2" to="C2"/>
    <edge id="C2D2" from="C2" to="D2"/>
    <edge id="B0B1" from="B0" to="B1"/>
    <edge id="B1B2" from="B1" to="B2"/>
    <edge id="B2B3" from="B2" to="B3"/>
    <edge id="C0C1" from="C0" to="C1"/>
    <edge id="C1C2" from="C1" to="C2"/>
    <edge id="C2C3" from="C2" to="C3"/>
    <edge id="D1C1" from="D1" to="C1"/>
    <edge id="C1B1" from="C1" to="B1"/>
    <edge id="B1A1" from="B1" to="A1"/>
    <edge id="D2C2" from="D2" to="C2"/>
    <edge id="C2B2" from="C2" to="B2"/>
    <edge id="B2A2" from="B2" to="A2"/>
    <edge id="B3B2" from="B3" to="B2"/>
    <edge id="B2B1" from="B2" to="B1"/>
    <edge id="B1B0" from="B1" to="B0"/>
    <edge id="C3C2" from="C3" to="C2"/>
    <edge id="C2C1" from="C2" to="C1"/>
    <edge id="C1C0" from="C1" to="C0"/>
</edges>
