"""On the ideal channel, a script cannot tell the stand-in from plain `traci`."""

import inspect
from pathlib import Path

import town
import traci_scripts as scripts

from bridge.scripts.centre.classes import way_of
from bridge.traffic.dialect import DOMAINS

EVERY_CALL = Path(scripts.__file__).with_name("every_call.py")


def same_as_plain(script):
    theirs = scripts.plain(script)
    run = scripts.bridged(script)
    assert scripts.notes(script.parent) == scripts.notes(theirs)
    trips = town.records(theirs / "trips.xml")
    assert trips and town.records(script.parent / "trips.xml") == trips
    return run


def test_each_of_sumos_calls_has_a_class():
    calls = [
        f"{name}.{call}"
        for name, domain in DOMAINS.items()
        for call, _ in inspect.getmembers(domain, inspect.isroutine)
        if not call.startswith("_")
    ]
    assert len(calls) > 900
    assert [call for call in calls if way_of(call) is None] == []
    assert way_of("vehicle.hover") is None


def test_every_getter_and_subscription_answers_alike_and_none_raises_at_total_loss(tmp_path):
    folder = town.write(tmp_path / "town").parent
    expected = scripts.notes(scripts.plain(EVERY_CALL, folder))
    scripts.bridged(EVERY_CALL, folder=folder)
    assert len(expected) > 1400
    assert scripts.notes(folder) == expected

    scripts.bridged(EVERY_CALL, scripts.IDEAL | {"channel.loss": 1}, folder)
    deaf = scripts.notes(folder)
    assert all(expected[call] == "refused" for call in deaf if deaf[call] == "refused")
    assert deaf["54030 vehicle.getIDList"] == [False] != expected["54030 vehicle.getIDList"]


def test_commands_take_what_the_socket_takes(tmp_path):
    body = """
        import numpy as np
        from traci import vehicle, trafficlight as lights
        traci.start(SUMO)
        Logic, Phase = lights.Logic, lights.Phase
        state = lights.getRedYellowGreenState("B1")
        phases = [Phase(7, state), Phase(5, "r" * len(state)), Phase(9, "g" * len(state))]
        lights.setProgramLogic("B1", Logic("own", 0, 0, phases))
        traci.route.add("own", np.array(["A1B1", "B1C1"]))
        traci.vehicletype.copy("small", "slow")
        traci.vehicletype.setMaxSpeed("slow", 9)
        for step in steps(90):
            if step in (3, 40):
                vehicle.add(10, "own", typeID="slow", departLane="best")
                vehicle.setColor(10, [255, 0, 0])
                vehicle.setSpeedMode(10, np.int64(31))
            if step == 8:
                vehicle.slowDown(vehID="10", speed=np.float32(2), duration=3)
                vehicle.setStop("10", "B1C1", pos=40, laneIndex=1, duration=4)
                vehicle.setParameter("10", "note", 5)
                vehicle.changeTarget("10", "C1C2")
                note([vehicle.getParameter("10", "note"), vehicle.getRoute("10")])
                vehicle.rerouteTraveltime("10")
                traci.edge.setMaxSpeed("B1C1", 8)
                traci.person.add("walker", "A1B1", 0)
                traci.person.appendWalkingStage("walker", ["A1B1"], 20)
            if step == 25:
                vehicle.remove("10")
                vehicle.moveToXY("line", "", 0, 150, 98.4, keepRoute=1)
                note([traci.simulation.getArrivedIDList(), vehicle.getIDList()])
            try:
                vehicle.setMaxSpeed("10", 7.5)
            except traci.exceptions.TraCIException:
                note("refused")
            note([traci.simulation.getDepartedIDList(), traci.simulation.getArrivedNumber()])
        note(traci.simulation.findRoute("A1B1", "B2A2").edges)
        traci.simulationStep(54120)
        note(traci.simulation.getArrivedIDList())
        traci.close()
        note(open("trips.xml").read().count("<tripinfo "))
    """
    run = same_as_plain(scripts.write(tmp_path / "town", body))
    assert run.kpi["removed"] == 1


def test_subscriptions_with_contexts_filters_and_parameters(tmp_path):
    body = """
        traci.start(SUMO)
        V = tc.CMD_GET_VEHICLE_VARIABLE
        traci.simulation.subscribe([tc.VAR_DEPARTED_VEHICLES_IDS, tc.VAR_TIME])
        traci.junction.subscribeContext("B1", V, 40, [tc.VAR_SPEED, tc.VAR_LANE_ID])
        traci.edge.subscribeContext("A1B1", V, 5, [tc.VAR_POSITION])
        traci.lane.subscribe("A1B1_1", [tc.LAST_STEP_VEHICLE_ID_LIST], 54010, 54020)
        for step in steps(70):
            for name in traci.simulation.getSubscriptionResults()[tc.VAR_DEPARTED_VEHICLES_IDS]:
                traci.vehicle.subscribe(name, [tc.VAR_SPEED, tc.VAR_NEXT_TLS])
                traci.vehicle.subscribeLeader(name, 60)
                traci.vehicle.subscribeParameterWithKey(name, "has.toc.device")
                if name == "line":
                    traci.vehicle.subscribeContext(name, V, 80, [tc.VAR_SPEED])
                    traci.vehicle.addSubscriptionFilterVType(["small"])
            if step == 30:
                traci.vehicle.unsubscribe("line")
                traci.junction.unsubscribeContext("B1", V, 40)
            note(traci.vehicle.getAllSubscriptionResults().copy())
            note(traci.lane.getSubscriptionResults("A1B1_1"))
            for domain in (traci.junction, traci.edge, traci.vehicle):
                note(domain.getAllContextSubscriptionResults().copy())
        traci.close()
    """
    same_as_plain(scripts.write(tmp_path / "town", body))


def test_labels_listeners_and_episodes(tmp_path):
    body = """
        class Watch(traci.StepListener):
            def step(self, t):
                note([t, traci.vehicle.getIDCount()])
                return len(notes) < 5
            def cleanUp(self):
                note("removed")
        traci.start(SUMO[:3], label="one")
        traci.start([*SUMO[:3], "--seed", "3"], label="two")
        traci.addStepListener(Watch())
        for _ in steps(20):
            traci.getConnection("one").simulationStep()
        note([traci.getLabel(), traci.vehicle.getIDList()])
        traci.close()
        traci.switch("one")
        note(traci.vehicle.getIDList())
        traci.load([*SUMO[1:], "--seed", "4"])
        traci.simulationStep(54080)
        traci.close()
        try:
            traci.vehicle.getIDList()
        except traci.FatalTraCIError:
            note("refused")
    """
    run = same_as_plain(scripts.write(tmp_path / "town", body))
    assert (run.summary["script"]["episode"], run.summary["script"]["seed"]) == (3, 4)
    earlier = sorted(run.folder.glob("episodes/*/summary.json"))
    assert [path.parent.name for path in earlier] == ["1", "2"]
