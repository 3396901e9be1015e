"""A plain sumo-rl program: Q-learning at each signal of its 4 x 4 grid, for two episodes."""

import sys
from pathlib import Path

import numpy as np
import sumo_rl
from sumo_rl.agents import QLAgent
from sumo_rl.exploration import EpsilonGreedy


def encode(seen: np.ndarray) -> tuple[int, ...]:
    return tuple(int(10 * value) for value in seen)


grid = Path(sumo_rl.__file__).with_name("nets") / "4x4-Lucas"
env = sumo_rl.SumoEnvironment(
    net_file=str(grid / "4x4.net.xml"),
    route_file=str(grid / "4x4c1c2c1c2.rou.xml"),
    num_seconds=300,
    sumo_seed=1,
    additional_sumo_cmd=" ".join(sys.argv[1:]),
)
np.random.seed(1)
agents = {}
for _ in range(2):
    for signal, seen in env.reset().items():
        state, actions = encode(seen), env.action_spaces(signal)
        actions.seed(1)
        new = QLAgent(state, None, actions, 0.1, 0.99, EpsilonGreedy(0.1, 0.1))
        agent = agents.setdefault(signal, new)
        agent.state = state
        agent.q_table.setdefault(state, [0] * actions.n)
    done = {"__all__": False}
    while not done["__all__"]:
        seen, rewards, done, _ = env.step({signal: agent.act() for signal, agent in agents.items()})
        for signal in seen:
            agents[signal].learn(encode(seen[signal]), rewards[signal])
env.close()
