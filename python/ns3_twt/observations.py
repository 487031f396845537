# SPDX-License-Identifier: GPL-2.0-only
"""Observations that keep what a real AP can know apart from what it cannot."""

from typing import Any, Mapping, Protocol, Sequence

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from .state import AP_KEYS, ORACLE_KEYS, Array, Network, State

#: A figure x is given as log(1 + x) over this, so that 22,000 becomes about 1.
LOG_RANGE = 10
#: Larger values, which would stand for figures above 10^13, are cut to this.
LARGEST = 3.0


class Observation(Protocol):
    """What an environment takes as its observation argument."""

    def make_space(self, network: Network) -> spaces.Space[Any]:
        """Called once, before any state."""

    def __call__(self, state: State) -> Any:
        """What the agent sees of a state."""


class _Scaled:
    """Some figures as a row for each station. Times are in ms, joules in mJ and shares in %."""

    def __init__(self, keys: Sequence[str]) -> None:
        self._keys = keys
        self._scale = np.array([1e3 if key.endswith(("_s", "_j"))
                                else 100 if key in ("settled", "awake_fraction") else 1
                                for key in keys])

    def make_space(self, network: Network) -> spaces.Box:
        return spaces.Box(0, LARGEST, (len(network.stations), len(self._keys)), np.float32)

    def __call__(self, figures: Mapping[str, Array]) -> NDArray[np.float32]:
        values = np.maximum(np.array([figures[key] for key in self._keys]).T * self._scale, 0)
        return np.ascontiguousarray(np.minimum(np.log1p(values) / LOG_RANGE, LARGEST), np.float32)


class ApView:
    """What a real AP can know: a row for each station, and a column for each of AP_KEYS."""

    _ap = _Scaled(AP_KEYS)

    def make_space(self, network: Network) -> spaces.Box:
        return self._ap.make_space(network)

    def __call__(self, state: State) -> NDArray[np.float32]:
        return self._ap(state.ap)


class OracleView:
    """The same under "ap", and under "oracle" a column for each of ORACLE_KEYS."""

    _ap, _oracle = _Scaled(AP_KEYS), _Scaled(ORACLE_KEYS)

    def make_space(self, network: Network) -> spaces.Dict:
        return spaces.Dict(ap=self._ap.make_space(network), oracle=self._oracle.make_space(network))

    def __call__(self, state: State) -> dict[str, NDArray[np.float32]]:
        return {"ap": self._ap(state.ap), "oracle": self._oracle(state.oracle)}
