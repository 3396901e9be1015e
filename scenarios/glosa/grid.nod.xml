<nodes>
    <node id="A1" x="0" y="400"/>
    <node id="A2" x="0" y="800"/>
    <node id="B0" x="400" y="0"/>
    <node id="B1" x="400" y="400" type="traffic_light"/>
    <node id="B2" x="400" y="800" type="traffic_light"/>
    <node id="B3" x="400" y="1200"/>
    <node id="C0" x="800" y="0"/>
    <node id="C1" x="800" y="400" type="traffic_light"/>
    <node id="C2" x="800" y="800" type="traffic_light"/>
    <node id="C3" x="800" y="1200"/>
    <node id="D1" x="1200" y="400"/>
    <node id="D2" x="1200" y="800"/>
</nodes>
