<routes>
    <!-- Ten cars at 30 m/s, each 27 m behind the one before. -->
    <vType id="first" length="5" minGap="0" sigma="0" speedDev="0" tau="0.5"/>
    <vType id="follower" length="5" minGap="0" sigma="0" speedDev="0" tau="0.5"/>
    <route id="east" edges="road"/>
    <vehicle id="car0" type="first" route="east" depart="0" departPos="300" departSpeed="30"/>
    <vehicle id="car1" type="follower" route="east" depart="0" departPos="268" departSpeed="30"/>
    <vehicle id="car2" type="follower" route="east" depart="0" departPos="236" departSpeed="30"/>
    <vehicle id="car3" type="follower" route="east" depart="0" departPos="204" departSpeed="30"/>
    <vehicle id="car4" type="follower" route="east" depart="0" departPos="172" departSpeed="30"/>
    <vehicle id="car5" type="follower" route="east" depart="0" departPos="140" departSpeed="30"/>
    <vehicle id="car6" type="follower" route="east" depart="0" departPos="108" departSpeed="30"/>
    <vehicle id="car7" type="follower" route="east" depart="0" departPos="76" departSpeed="30"/>
    <vehicle id="car8" type="follower" route="east" depart="0" departPos="44" departSpeed="30"/>
    <vehicle id="car9" type="follower" route="east" depart="0" departPos="12" departSpeed="30"/>
</routes>
