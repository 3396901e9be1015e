"""Route guidance by current travel times: python rerouting.py -c CITY.sumocfg

A plain TraCI script, which passes its arguments on to SUMO. It smooths each edge's travel time,
and sends a vehicle a new route where that is clearly faster.
"""

import sys

import traci

PERIOD, SMOOTHING, WORTHWHILE = 10, 0.3, 0.9


class Guidance(traci.StepListener):
    def __init__(self) -> None:
        edges = (edge for edge in traci.edge.getIDList() if not edge.startswith(":"))
        self.times = {edge: traci.edge.getTraveltime(edge) for edge in edges}
        self.free = dict(self.times)

    def step(self, t: float = 0) -> bool:
        if traci.simulation.getTime() % PERIOD == 0:
            for edge, old in self.times.items():
                now = min(traci.edge.getTraveltime(edge), 10 * self.free[edge])
                self.times[edge] = old + SMOOTHING * (now - old)
                traci.edge.adaptTraveltime(edge, self.times[edge])
            for vehicle in traci.vehicle.getIDList():
                self.guide(vehicle)
        return True

    def guide(self, vehicle: str) -> None:
        ahead = traci.vehicle.getRoute(vehicle)[traci.vehicle.getRouteIndex(vehicle) :]
        if len(ahead) > 2 and traci.vehicle.getRoadID(vehicle) == ahead[0]:
            kind = traci.vehicle.getTypeID(vehicle)
            best = traci.simulation.findRoute(ahead[0], ahead[-1], kind).edges
            if best and self.time_of(best) < WORTHWHILE * self.time_of(ahead):
                traci.vehicle.setRoute(vehicle, best)

    def time_of(self, edges: tuple[str, ...]) -> float:
        return sum(self.times[edge] for edge in edges)


traci.start(["sumo", *sys.argv[1:]])
traci.addStepListener(Guidance())
while traci.simulation.getMinExpectedNumber() > 0:
    traci.simulationStep()
    if 0 <= traci.simulation.getEndTime() <= traci.simulation.getTime():
        break
traci.close()
