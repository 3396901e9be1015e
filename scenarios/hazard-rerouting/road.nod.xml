<nodes>
    <node id="west" x="0" y="0"/>
    <node id="fork" x="500" y="0"/>
    <node id="north" x="900" y="400"/>
    <node id="join" x="1300" y="0"/>
    <node id="east" x="1600" y="0"/>
</nodes>
