# SPDX-License-Identifier: GPL-2.0-only
"""Trains an agent on the slotted engine, then judges it on the packet engine beside the planner and
a random agent. It needs ns3_twt, Gymnasium and Stable-Baselines3."""

import argparse
import statistics
from pathlib import Path
from typing import Any, Callable

import gymnasium
import torch
from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import DummyVecEnv, VecNormalize

from ns3_twt import Reward

SCENARIO = Path(__file__).resolve().parents[1] / "scenarios" / "agent.json"
#: A joule costs as much as this many timely packets gain, so a packet is worth a millijoule.
REWARD = Reward(timely=1, energy=1000)
#: The seeds of the judging. Training starts from 0, and then draws its own.
FIRST_SEED = 1001


def make(engine: str, action: str = "groups") -> gymnasium.Env[Any, Any]:
    env = gymnasium.make("ns3_twt:Twt-v0", scenario=SCENARIO, step="200ms", engine=engine,
                         action=action, reward=REWARD)
    return gymnasium.wrappers.FlattenObservation(env)


def train(steps: int) -> PPO:
    torch.set_num_threads(1)  # the network is too small to gain from more
    envs = VecNormalize(DummyVecEnv([lambda: make("slotted")] * 4), norm_obs=False, gamma=0.5)
    # A schedule matters little beyond the next step or two, hence the low discount.
    agent = PPO("MlpPolicy", envs, n_steps=256, batch_size=256, gamma=0.5, learning_rate=1e-3,
                seed=0)
    agent.learn(steps)
    envs.close()
    return agent


def judge(name: str, env: gymnasium.Env[Any, Any], choose: Callable[[Any], Any],
          episodes: int) -> None:
    rewards, summaries = [], []
    env.action_space.seed(0)
    for seed in range(FIRST_SEED, FIRST_SEED + episodes):
        observation, info = env.reset(seed=seed)
        total = 0.0
        while "results" not in info:
            observation, reward, _, _, info = env.step(choose(observation))
            total += float(reward)
        summaries.append(info["results"].summary)
        rewards.append(total / summaries[-1]["duration_s"])
    env.close()
    spread = statistics.stdev(rewards) if episodes > 1 else 0
    timely, joules = (statistics.mean(summary[key] for summary in summaries)
                      for key in ("timely_pps", "energy_per_timely_j"))
    print(f"{name:<16}{statistics.mean(rewards):>10.0f}{spread:>11.0f}{timely:>10.0f}"
          f"{1e6 * joules:>13.0f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=80_000, help="of training")
    parser.add_argument("--episodes", type=int, default=5, help="of judging, for each")
    options = parser.parse_args()
    agent = train(options.steps)

    def act(observation: Any) -> Any:
        return agent.predict(observation, deterministic=True)[0]

    print(f"{'':<16}{'reward/s':>10}{'deviation':>11}{'timely/s':>10}{'uJ a packet':>13}")
    judge("agent, slotted", make("slotted"), act, options.episodes)
    judge("agent", make("packet"), act, options.episodes)
    judge("planner", make("packet", "keep"), lambda _: 0, options.episodes)
    env = make("packet")
    judge("random", env, lambda _: env.action_space.sample(), options.episodes)


if __name__ == "__main__":
    main()
