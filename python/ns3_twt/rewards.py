# SPDX-License-Identifier: GPL-2.0-only
"""Rewards from timely packets, delay, age and energy."""

from dataclasses import dataclass

import numpy as np

from .state import State


@dataclass(frozen=True)
class Reward:
    """The reward of a step. Any function from a State to a number can take its place."""

    #: Gained for each timely packet, times its station's weight.
    timely: float = 1.0
    #: Lost for each second that a delivered packet has taken.
    delay: float = 0.0
    #: Lost for each second of age of information, as a mean over the step and the stations.
    age: float = 0.0
    #: Lost for each joule that the stations draw.
    energy: float = 0.0

    def __call__(self, state: State) -> float:
        oracle = state.oracle
        weights = [station.weight for station in state.network.stations]
        return float(self.timely * np.dot(weights, oracle["timely"])
                     - self.delay * oracle["delay_s"].sum()
                     - self.age * oracle["age_mean_s"].mean()
                     - self.energy * oracle["energy_j"].sum())
