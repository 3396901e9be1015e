<edges>
    <edge id="road" from="west" to="east" numLanes="1" speed="30"/>
</edges>
