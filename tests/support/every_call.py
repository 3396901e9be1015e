"""A TraCI script for the town that tries every getter and every subscription, and notes each."""

import inspect
import json
import re
import warnings

import traci

OBJECTS = {
    "vehicle": "line",
    "lane": "A1B1_1",
    "edge": "A1B1",
    "junction": "B1",
    "person": "rider",
    "trafficlight": "B1",
    "inductionloop": "loop",
    "busstop": "market",
    "parkingarea": "yard",
    "vehicletype": "bus",
    "polygon": "hall",
    "route": "own",
    "poi": "pin",
    "simulation": "",
}
ARGUMENTS = {
    "edgeID": "B1C1",
    "toEdge": "B1C1",
    "toLaneID": "B1C1_1",
    "time": 54010.0,
    "pos": 20.0,
    "speed": 10.0,
    "gap": 20.0,
    "leaderSpeed": 5.0,
    "leaderMaxDecel": 4.0,
    "x": 5.0,
    "y": 9.0,
    "direction": 1,
    "mode": 3,
    "key": "colour",
    "index": 0,
    "linkIndex": 1,
    "param": "line",
    "stopID": "market",
    "nextStopIndex": 0,
    "relativePosition": 5.0,
    "x1": 1,
    "y1": 2,
    "x2": 30,
    "y2": 40,
    "edgeID1": "A1B1",
    "pos1": 1,
    "edgeID2": "B1C1",
    "pos2": 9,
}
REAL = {one._name: one for one in traci.domain.DOMAINS}  # a stand-in need not have signatures
answers = {}


def plainly(value):
    if isinstance(value, dict):
        return {str(key): plainly(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [type(value) is list, *map(plainly, value)]
    if hasattr(value, "__dict__"):
        return [type(value).__name__, plainly(vars(value))]
    return repr(value)


def attempt(key, function, *args):
    try:
        answers[key] = plainly(function(*args))
    except traci.TraCIException:
        answers[key] = "refused"


def getters(domain):
    real = REAL[domain]
    for name in dir(real):
        if name.startswith("get") and "Subscription" not in name:
            given = inspect.signature(getattr(real, name)).parameters.values()
            needed = [one.name for one in given if one.default is one.empty]
            of_object = needed and (domain != "simulation" or needed[0] == "objectID")
            own = [OBJECTS[domain]] if of_object else []
            if set(needed[len(own) :]) <= ARGUMENTS.keys():
                yield name, [*own, *map(ARGUMENTS.get, needed[len(own) :])]


def subscribed(domain, code):
    calls = getattr(traci, domain)
    calls.subscribe(*[OBJECTS[domain]] * (domain != "simulation"), [code])
    return calls.getSubscriptionResults(*[OBJECTS[domain]] * (domain != "simulation"))[code]


def codes(domain):
    real = REAL[domain]
    for name, args in getters(domain):
        source = inspect.getsource(getattr(real, name))
        for code in re.findall(r"_getUniversal\(tc\.(\w+)(?:, \w+)?\)", source):
            if len(args) <= 1 and name != "getNextStops":  # to which SUMO refuses to subscribe
                yield code, getattr(traci.constants, code)


warnings.simplefilter("ignore")
traci.start(["sumo", "-c", "town.sumocfg"])
traci.route.add("own", ["A1B1", "B1C1"])
traci.poi.add("pin", 100, 100, (255, 0, 0))
for now in (54013, 54019, 54030):
    traci.simulationStep(now)
    for domain in OBJECTS:
        for name, args in getters(domain):
            attempt(f"{now} {domain}.{name}", getattr(getattr(traci, domain), name), *args)
for domain in OBJECTS:
    for name, code in codes(domain):
        attempt(f"subscribed {domain}.{name}", subscribed, domain, code)
traci.close()
with open("notes.json", "w") as file:
    json.dump(answers, file)
