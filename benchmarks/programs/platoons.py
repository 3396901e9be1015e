"""A plain TraCI script: simpla forms platoons on the motorway of SUMO's game `ramp`."""

import os
import sys
from pathlib import Path

TOOLS = Path(os.environ["SUMO_HOME"], "tools")
sys.path.append(str(TOOLS))

import simpla  # noqa: E402
import traci  # noqa: E402

ROLES = {"leader": 1.0, "follower": 0.6, "catchup": 1.0, "catchupFollower": 0.6}  # headways
types = "".join(f'<vType id="{role}" tau="{tau}" sigma="0"/>' for role, tau in ROLES.items())
Path("roles.add.xml").write_text(f"<additional>{types}</additional>")
roles = " ".join(f'{role}="{role}"' for role in ROLES)
Path("simpla.xml").write_text(
    f'<configuration><vehicleSelectors value="passenger"/><verbosity value="0"/>'
    f'<vTypeMap original="passenger" {roles}/></configuration>'
)
game = TOOLS / "game" / "ramp"
inputs = ["-n", str(game / "ramp.net.xml"), "-r", str(game / "ramp.rou.xml"), "-a", "roles.add.xml"]
traci.start(["sumo", *inputs, "--step-length", "0.5", *sys.argv[1:]])
simpla.load("simpla.xml")
while traci.simulation.getTime() < traci.simulation.getEndTime():
    traci.simulationStep()
traci.close()
