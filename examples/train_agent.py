# SPDX-License-Identifier: GPL-2.0-only
"""Trains an agent on the slotted engine, then judges it on the packet engine beside the planner and
a random agent. It needs ns3_twt, Gymnasium and Stable-Baselines3."""

import argparse
from pathlib import Path
from typing import Any, Callable

import gymnasium
import numpy as np
import torch
from numpy.typing import NDArray
from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import DummyVecEnv, VecNormalize

from ns3_twt import Reward, State
from ns3_twt.actions import Action, Groups

SCENARIO = Path(__file__).resolve().parents[1] / "scenarios" / "agent.json"
#: The timely packets that a joule is worth.
PRICE = 1000
#: The agent's choices: two groups, with intervals around the cameras' deadline of 30 ms.
CHOICES = Groups(2, shortest="20.48ms", intervals=2, durations=("2ms", "4ms", "8ms", "16ms"))
#: The action of the default Groups() that hill climbing found best to take at every step.
CONSTANT = [1, 2, 3, 3, 4, 0, 0, 0] + [0] * 8 + [1, 1, 1, 1, 3, 2, 2, 3]
#: The first seed of the judging. Training starts from small ones, and then draws its own.
FIRST_SEED = 1001


def count_losses(state: State) -> float:
    """The reward for training. It ranks schedules as the judging's does, but varies far less with
    the traffic, which no schedule can change."""
    oracle = state.oracle
    return -float((oracle["late"] + oracle["dropped"] + PRICE * oracle["energy_j"]).sum())


def make(engine: str, action: Action | str,
         reward: Callable[[State], float] = Reward(timely=1, energy=PRICE)
         ) -> gymnasium.Env[Any, Any]:
    env = gymnasium.make("ns3_twt:Twt-v0", scenario=SCENARIO, step="200ms", engine=engine,
                         action=action, reward=reward)
    return gymnasium.wrappers.FlattenObservation(env)


def train(steps: int, seed: int) -> PPO:
    torch.set_num_threads(1)  # the network is too small to gain from more
    # A schedule matters little beyond the next step or two, hence the low discount.
    envs = VecNormalize(DummyVecEnv([lambda: make("slotted", CHOICES, count_losses)] * 4),
                        norm_obs=False, gamma=0.5)
    agent = PPO("MlpPolicy", envs, n_steps=32, batch_size=128, n_epochs=4, gamma=0.5,
                gae_lambda=0.8, learning_rate=3e-3, seed=seed,
                policy_kwargs={"net_arch": {"pi": [], "vf": [64]}})
    agent.learn(steps)
    envs.close()
    return agent


def judge(env: gymnasium.Env[Any, Any], choose: Callable[[Any], Any] | None,
          episodes: int) -> NDArray[np.float64]:
    """For each episode: the reward a second, timely packets a second, and microjoules for each.
    With nothing to choose by, actions are random."""
    rows = []
    env.action_space.seed(0)
    for seed in range(FIRST_SEED, FIRST_SEED + episodes):
        observation, info = env.reset(seed=seed)
        total = 0.0
        while "results" not in info:
            action = choose(observation) if choose else env.action_space.sample()
            observation, reward, _, _, info = env.step(action)
            total += float(reward)
        summary = info["results"].summary
        rows.append([total / summary["duration_s"], summary["timely_pps"],
                     1e6 * summary["energy_per_timely_j"]])
    env.close()
    return np.array(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=32_768, help="of training")
    parser.add_argument("--seed", type=int, default=0, help="of training")
    parser.add_argument("--episodes", type=int, default=5, help="of judging, for each")
    options = parser.parse_args()
    agent = train(options.steps, options.seed)

    def act(observation: Any) -> Any:
        return agent.predict(observation, deterministic=True)[0]

    print(f"{'':<16}{'reward/s':>9}{'less the planner':>18}{'timely/s':>10}{'uJ a packet':>13}")
    planner = None
    for name, env, choose in (("planner", make("packet", "keep"), lambda _: 0),
                              ("agent", make("packet", CHOICES), act),
                              ("agent, slotted", make("slotted", CHOICES), act),
                              ("constant", make("packet", "groups"), lambda _: CONSTANT),
                              ("random", make("packet", CHOICES), None)):
        rows = judge(env, choose, options.episodes)
        planner = rows if planner is None else planner
        reward, timely, energy = rows.mean(axis=0)
        gaps = rows[:, 0] - planner[:, 0]  # by seed, so that the traffic's own spread cancels
        gap = f"{gaps.mean():+.0f} +- {gaps.std(ddof=1) if len(gaps) > 1 else 0:.0f}"
        print(f"{name:<16}{reward:>9.0f}{gap:>18}{timely:>10.0f}{energy:>13.0f}", flush=True)


if __name__ == "__main__":
    main()
