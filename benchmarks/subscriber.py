"""A TraCI script that reads all vehicles' motion in the fastest way: subscriber.py SUMO ARGS…"""

import sys

import traci
from traci.constants import VAR_ANGLE, VAR_POSITION, VAR_SPEED

traci.start(sys.argv[1:])
end = traci.simulation.getEndTime()
while traci.simulation.getTime() < end:
    traci.simulationStep()
    for name in traci.simulation.getDepartedIDList():
        traci.vehicle.subscribe(name, (VAR_POSITION, VAR_SPEED, VAR_ANGLE))
    traci.vehicle.getAllSubscriptionResults()
traci.close()
