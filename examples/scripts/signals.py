"""Longest queue first, at every signal of a network: python signals.py -c CITY.sumocfg

A plain TraCI script, which passes its arguments on to SUMO. A green phase ends early when another
would serve more vehicles. Where it sees nobody, the signal's own programme runs.
"""

import sys

import traci

SHORTEST_GREEN = 8  # seconds


def green_lanes(signal: str) -> dict[int, set[str]]:
    """The lanes that each green phase serves."""
    lanes = traci.trafficlight.getControlledLanes(signal)
    phases = traci.trafficlight.getAllProgramLogics(signal)[0].phases
    return {
        number: {lane for lane, light in zip(lanes, phase.state, strict=False) if light in "Gg"}
        for number, phase in enumerate(phases)
        if "G" in phase.state and "y" not in phase.state
    }


def control(signal: str, greens: dict[int, set[str]]) -> None:
    phase = traci.trafficlight.getPhase(signal)
    if phase in greens and traci.trafficlight.getSpentDuration(signal) >= SHORTEST_GREEN:
        served = sum(map(traci.lane.getLastStepVehicleNumber, greens[phase]))
        others = set().union(*greens.values()) - greens[phase]
        if sum(map(traci.lane.getLastStepHaltingNumber, others)) > served:
            traci.trafficlight.setPhaseDuration(signal, 0)


traci.start(["sumo", *sys.argv[1:]])
signals = {signal: green_lanes(signal) for signal in traci.trafficlight.getIDList()}
while traci.simulation.getMinExpectedNumber() > 0:
    traci.simulationStep()
    for signal, greens in signals.items():
        control(signal, greens)
    if 0 <= traci.simulation.getEndTime() <= traci.simulation.getTime():
        break
traci.close()
