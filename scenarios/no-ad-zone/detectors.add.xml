<additional>
    <inductionLoop id="middle_0" lane="motorway_0" pos="1250" period="60" file="NUL"/>
    <inductionLoop id="middle_1" lane="motorway_1" pos="1250" period="60" file="NUL"/>
    <inductionLoop id="last_0" lane="motorway_0" pos="2250" period="60" file="NUL"/>
    <inductionLoop id="last_1" lane="motorway_1" pos="2250" period="60" file="NUL"/>
</additional>
