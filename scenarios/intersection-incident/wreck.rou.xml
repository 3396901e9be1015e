<routes>
    <!-- A manual car with no radio. Its class may stay on the lane when the service closes it. -->
    <vType id="lv.wreck" vClass="authority" length="5"/>
    <vehicle id="wreck" type="lv.wreck" depart="0" departLane="0" departPos="8" departSpeed="0">
        <route edges="incident stop_line to_south"/>
    </vehicle>
</routes>
