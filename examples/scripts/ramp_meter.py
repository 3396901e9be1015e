"""ALINEA on the on-ramp of SUMO's game `ramp`: python ramp_meter.py [SUMO's options]

A plain TraCI script. It takes the density past the merge from a subscription to the edge.
"""

import os
import sys

import traci
import traci.constants as tc

GAME = os.path.join(os.environ["SUMO_HOME"], "tools", "game", "ramp")
METER, DOWNSTREAM = "gneJ16", "gneE8"
TARGET, GAIN = 22.0, 40.0  # vehicles per km and lane; vehicles an hour for each of those
CYCLE, SATURATION = 20, 1800.0  # seconds; vehicles an hour of green

inputs = ["-n", os.path.join(GAME, "ramp.net.xml"), "-r", os.path.join(GAME, "ramp.rou.xml")]
traci.start(["sumo", *inputs, "--step-length", "0.5", *sys.argv[1:]])
lane_km = traci.edge.getLaneNumber(DOWNSTREAM) * traci.lane.getLength(f"{DOWNSTREAM}_0") / 1000
traci.edge.subscribe(DOWNSTREAM, [tc.LAST_STEP_VEHICLE_NUMBER])
rate = SATURATION
for _ in range(20):
    counts = []
    for second in range(CYCLE):
        light = "G" if second < CYCLE * rate / SATURATION else "r"
        traci.trafficlight.setRedYellowGreenState(METER, light)
        traci.simulationStep(traci.simulation.getTime() + 1)
        counts.append(traci.edge.getSubscriptionResults(DOWNSTREAM)[tc.LAST_STEP_VEHICLE_NUMBER])
    density = sum(counts) / CYCLE / lane_km
    rate = min(max(rate + GAIN * (TARGET - density), 240.0), SATURATION)
traci.close()
