<edges>
    <edge id="from-west" from="west" to="lights" speed="13.89"/>
    <edge id="to-east" from="lights" to="east" speed="13.89"/>
    <edge id="from-south" from="south" to="lights" speed="13.89"/>
    <edge id="to-north" from="lights" to="north" speed="13.89"/>
</edges>
