<edges>
    <edge id="in" from="west" to="crossing" speed="13.89" sidewalkWidth="2" disallow="pedestrian"/>
    <edge id="out" from="crossing" to="east" speed="13.89" sidewalkWidth="2" disallow="pedestrian"/>
    <edge id="alley" from="south" to="crossing" allow="pedestrian" width="2" spreadType="center"/>
    <edge id="yard" from="crossing" to="north" allow="pedestrian" width="2" spreadType="center"/>
</edges>
