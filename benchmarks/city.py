"""A grid city of any size: python benchmarks/city.py FOLDER [--vehicles 10000]

Signalled junctions 200 m apart, 14 vehicles for each, and a building in each block. It runs at
steps of 0.1 s, and everybody sends CAMs over 802.11p.
"""

import argparse
import math
import random
import subprocess
from itertools import pairwise, product
from pathlib import Path

from bridge.traffic.install import binary

BLOCK, VERGE, VEHICLES_PER_JUNCTION = 200, 15, 14
SUMOCFG = """<configuration>
    <net-file value="city.net.xml"/>
    <route-files value="city.rou.xml"/>
    <additional-files value="blocks.add.xml"/>
    <step-length value="0.1"/>
</configuration>
"""


def random_walk(stream: random.Random, junctions: int, edges: int) -> str:
    path = [(stream.randrange(junctions), stream.randrange(junctions))]
    while len(path) <= edges:
        (x, y), (dx, dy) = path[-1], stream.choice([(1, 0), (-1, 0), (0, 1), (0, -1)])
        inside = 0 <= x + dx < junctions and 0 <= y + dy < junctions
        if inside and [(x + dx, y + dy)] != path[-2:-1]:
            path.append((x + dx, y + dy))
    return " ".join(f"{a}to{b}" for a, b in pairwise(f"{x}/{y}" for x, y in path))


def write_city(folder: Path, vehicles: int) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    junctions = max(round(math.sqrt(vehicles / VEHICLES_PER_JUNCTION)), 2)
    grid = [f"--grid.number={junctions}", f"--grid.length={BLOCK}", "--alphanumerical-ids=false"]
    roads = ["--default.lanenumber=2", "--default-junction-type=traffic_light", "--no-turnarounds"]
    command = [binary("netgenerate"), "--grid", *grid, *roads, "-W", "-o", folder / "city.net.xml"]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    stream = random.Random(1)
    routes = "".join(
        f'<vehicle id="{n}" depart="0" departPos="random_free" departLane="random">'
        f'<route edges="{random_walk(stream, junctions, 60)}"/></vehicle>'
        for n in range(vehicles)
    )
    (folder / "city.rou.xml").write_text(f"<routes>{routes}</routes>")
    near, far = VERGE, BLOCK - VERGE
    corners = [(near, near), (far, near), (far, far), (near, far)]
    shapes = (
        " ".join(f"{BLOCK * i + x},{BLOCK * j + y}" for x, y in corners)
        for i, j in product(range(junctions - 1), repeat=2)
    )
    blocks = "".join(f'<poly id="{n}" type="building" shape="{s}"/>' for n, s in enumerate(shapes))
    (folder / "blocks.add.xml").write_text(f"<additional>{blocks}</additional>")
    (folder / "city.sumocfg").write_text(SUMOCFG)
    return folder / "city.sumocfg"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--vehicles", type=int, default=10_000)
    given = parser.parse_args()
    print(write_city(given.folder, given.vehicles))
