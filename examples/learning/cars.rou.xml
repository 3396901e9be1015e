<routes>
    <flow id="eastbound" from="from-west" to="to-east" period="exp(0.2)" departSpeed="max"/>
    <flow id="northbound" from="from-south" to="to-north" period="exp(0.1)" departSpeed="max"/>
</routes>
