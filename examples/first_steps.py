# SPDX-License-Identifier: GPL-2.0-only
"""The samples of the manual's recipe for agents. Run it in a folder that has scenarios/."""

from typing import Any

import gymnasium

import ns3_twt

# Results
results = ns3_twt.run("scenarios/agent.json", settings={"duration": "2s"}, seed=7, trace=True)
print(results.summary["timely_pps"], results.notes)
print(results.stations["name"], results.stations["energy_j"])

# An episode
env = gymnasium.make("ns3_twt:Twt-v0", scenario="scenarios/agent.json", step="200ms",
                     engine="slotted", reward=ns3_twt.Reward(timely=1, energy=1000))
observation, info = env.reset(seed=1)
truncated = False
while not truncated:
    observation, reward, terminated, truncated, info = env.step(env.action_space.sample())
print(info["results"].summary["energy_per_timely_j"])
env.close()


# An action of your own
class OneGroup:
    """All stations share a quarter of the time. The agent chooses how often they wake."""

    def make_space(self, network: ns3_twt.Network) -> gymnasium.Space[Any]:
        self.stations = len(network.stations)
        return gymnasium.spaces.Discrete(3)

    def __call__(self, action: int) -> ns3_twt.Schedule:
        interval_us = 20_480 << int(action)
        return ns3_twt.Schedule(groups=[ns3_twt.Periods(0, interval_us, interval_us // 4)],
                                memberships=[[0]] * self.stations)


env = gymnasium.make("ns3_twt:Twt-v0", scenario="scenarios/agent.json", action=OneGroup(),
                     reward=lambda state: -state.oracle["age_mean_s"].max())
# The end
env.reset(seed=1)
print(env.step(0)[1])
env.close()
