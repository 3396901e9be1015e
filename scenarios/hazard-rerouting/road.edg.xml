<edges>
    <edge id="in" from="west" to="fork" numLanes="1" speed="13.89" priority="2"/>
    <edge id="direct" from="fork" to="join" numLanes="1" speed="13.89" priority="2"/>
    <edge id="up" from="fork" to="north" numLanes="1" speed="13.89" priority="1"/>
    <edge id="down" from="north" to="join" numLanes="1" speed="13.89" priority="1"/>
    <edge id="out" from="join" to="east" numLanes="1" speed="13.89" priority="2"/>
</edges>
