<routes>
    <personFlow id="walker" end="3600" period="exp(0.07)" departPos="120">
        <walk from="in" to="alley"/>
    </personFlow>
</routes>
