<nodes>
    <node id="west" x="-200" y="0"/>
    <node id="crossing" x="0" y="0" type="priority" radius="1"/>
    <node id="east" x="100" y="0"/>
    <node id="south" x="0" y="-30"/>
    <node id="north" x="0" y="15"/>
</nodes>
