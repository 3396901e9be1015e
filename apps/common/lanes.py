"""Ways along the lanes of a map."""

from bridge import Lane, Map


def onward(network: Map, first: str) -> list[Lane]:
    """From a lane within a junction to the first one beyond it. Any other lane stands alone."""
    lanes = [network.lanes[first]]
    while lanes[-1].internal and lanes[-1].successors:
        lanes.append(network.lanes[lanes[-1].successors[0]])
    return lanes
