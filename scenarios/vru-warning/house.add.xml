<additional>
    <poly id="house" type="building" shape="-60,-5.4 -1.2,-5.4 -1.2,-30 -60,-30" fill="true"/>
</additional>
