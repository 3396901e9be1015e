"""A Gymnasium environment: an agent gives green to one of two roads, by what its RSU hears.

It needs `pip install gymnasium`. Run this file to see one policy with and without packet loss.
"""

import time
from pathlib import Path
from typing import Any

import gymnasium
import numpy as np

import bridge

DECISION_S = 5  # longer than the amber
MOST = 30  # vehicles that fit on a road


class JunctionEnv(gymnasium.Env[np.ndarray, int]):
    """Observes each road's vehicles and halted vehicles, and which road has green."""

    def __init__(self, settings: dict[str, Any] | None = None) -> None:
        self.action_space = gymnasium.spaces.Discrete(2)
        self.observation_space = gymnasium.spaces.Box(0, 1, (5,), np.float32)
        self._settings = settings
        self._simulation: bridge.Simulation | None = None

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[np.ndarray, dict[str, Any]]:
        super().reset(seed=seed)
        self.close()
        scenario, run_seed = Path(__file__).parent, int(self.np_random.integers(2**31))
        self._simulation = bridge.Simulation(scenario, self._settings, seed=run_seed, out=False)
        self._controller = self._simulation.app("controller")
        return self._observe(), {}

    def step(self, action: int) -> tuple[np.ndarray, float, bool, bool, dict[str, Any]]:
        """The reward counts only those that were heard, so judge a policy by the last `info`."""
        assert self._simulation
        self._controller.serve(int(action))
        for _ in range(DECISION_S):
            self._simulation.step()
        observation = self._observe()
        reward = -float(sum(halted for _, halted in self._controller.traffic()))
        done, total = self._simulation.progress
        over = total is not None and done >= total
        return observation, reward, False, over, self._simulation.finish().kpi if over else {}

    def close(self) -> None:
        if self._simulation:
            self._simulation.finish()

    def _observe(self) -> np.ndarray:
        counts = np.minimum(np.ravel(self._controller.traffic()) / MOST, 1)
        return np.append(counts, self._controller.green).astype(np.float32)


def serve_the_fuller_road(env: JunctionEnv, seed: int) -> dict[str, Any]:
    (observation, info), over = env.reset(seed=seed), False
    while not over:
        observation, _, _, over, info = env.step(int(observation[2] > observation[0]))
    return info


if __name__ == "__main__":
    for loss in (0.0, 1.0):
        with JunctionEnv({"channel.loss": loss}) as junction:
            print(f"loss {loss}: {serve_the_fuller_road(junction, 1)['delay_h']:.2f} h of delay")
            began = time.perf_counter()
            for number in range(10):
                junction.reset(seed=number)
            print(f"  a reset takes {(time.perf_counter() - began) / 10:.3f} s")
