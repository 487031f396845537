# SPDX-License-Identifier: GPL-2.0-only
"""Measures the steps of the Gymnasium environment, with 16 stations and steps of 200 ms.

Agents act at random, so each step changes the whole schedule. Python's share is its CPU time over
that of the rest of a step.
"""

import statistics
import time
from pathlib import Path

import gymnasium

SCENARIOS = Path(__file__).resolve().parents[1] / "scenarios"
ROUNDS = 3
LOADS = {"agent.json": {},
         "bursts.json": {"stations.camera.count": 6, "stations.sensor.count": 6,
                         "stations.robot.count": 4}}


def measure(scenario: str, engine: str, action: str) -> tuple[float, float]:
    """Steps a second, and Python's share. Resets are left out; the episode's end is not."""
    env = gymnasium.make("ns3_twt:Twt-v0", scenario=SCENARIOS / scenario, engine=engine,
                         action=action, step="200ms",
                         settings={**LOADS[scenario],
                                   "duration": "200s" if engine == "slotted" else "10s"})
    env.action_space.seed(1)
    actions = [env.action_space.sample() for _ in range(1001)]
    env.reset(seed=1)
    env.step(actions.pop())  # in which Gymnasium checks the environment, and the planner plans
    wall, own, steps, over = time.perf_counter(), time.process_time(), 0, False
    while not over:
        over = env.step(actions[steps])[3]
        steps += 1
    wall, own = time.perf_counter() - wall, time.process_time() - own
    env.close()
    return steps / wall, own / (wall - own)


def main() -> None:
    for scenario in LOADS:
        for action in ("groups", "individual", "keep"):
            runs = [(*measure(scenario, "slotted", action), *measure(scenario, "packet", action))
                    for _ in range(ROUNDS)]
            slotted, _, packet, share = map(statistics.median, zip(*runs))
            print(f"{scenario}, {action}: slotted {slotted:.0f} steps a second; packet "
                  f"{packet:.1f}, to which Python adds {100 * share:.1f}%; "
                  f"{slotted / packet:.0f} times as fast", flush=True)


if __name__ == "__main__":
    main()
