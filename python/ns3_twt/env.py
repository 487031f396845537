# SPDX-License-Identifier: GPL-2.0-only
"""The Gymnasium environment."""

import copy
from contextlib import closing
from pathlib import Path
from typing import Any, Callable, Mapping, TypeVar

import gymnasium

from .actions import Action, Groups, Individual, Keep
from .command import Command, Program, Scenario, StrPath
from .errors import InputError
from .observations import ApView, Observation, OracleView
from .rewards import Reward
from .simulation import Simulation
from .state import State
from .units import TimeLike, to_microseconds

#: Scenarios take seeds below this.
SEEDS = 2**32
_Part = TypeVar("_Part")
_ACTIONS: dict[str, Callable[[], Action]] = {"groups": Groups, "individual": Individual,
                                             "keep": Keep}
_OBSERVATIONS: dict[str, Callable[[], Observation]] = {"ap": ApView, "oracle": OracleView}


def _choose(kind: str, given: _Part | str, named: Mapping[str, Callable[[], _Part]]) -> _Part:
    if isinstance(given, str) and given in named:
        return named[given]()
    if isinstance(given, (str, type)) or not hasattr(given, "make_space"):
        raise InputError(f"the {kind} is {given!r}; give one of {', '.join(named)}, or an object "
                         "with make_space() and __call__()")
    return copy.copy(given)  # it keeps what it learns of this environment's network


class TwtEnv(gymnasium.Env[Any, Any]):
    """An agent sets the schedule of a TWT AP at each step, until the simulation ends.

    It runs a scenario, in the engine "slotted" (the default) or "packet", or else a program that
    has a TwtResultsHelper. scenario, program, settings and seed_flag are as for run(). action is
    "groups", "individual", "keep" or an Action; by default the first that the AP can do.
    observation is "ap", "oracle" or an Observation. reward is any function of a State. If out
    names a folder, each episode that ends leaves its files in a subfolder seed-N, with the traces
    if trace is set.

    The info of a step has the State's time_s, ap and oracle, and that of the last also the results.
    """

    metadata: dict[str, Any] = {"render_modes": []}

    def __init__(self, scenario: Scenario | None = None, step: TimeLike = "200ms",
                 engine: str | None = None, *, program: Program | None = None,
                 settings: Mapping[str, Any] | None = None, seed_flag: str | None = None,
                 action: Action | str | None = None, observation: Observation | str = "ap",
                 reward: Callable[[State], float] = Reward(), out: StrPath | None = None,
                 trace: bool = False, render_mode: str | None = None) -> None:
        self._simulation: Simulation | None = None
        if not callable(reward):
            raise InputError(f"the reward is {reward!r}; give a Reward, or a function of a State")
        engine = "slotted" if engine is None and program is None else engine
        self._command = Command(scenario, program, engine, settings, seed_flag)
        self._step_us = to_microseconds(step, "the step")
        self._out = None if out is None else Path(out).expanduser().absolute()
        self._trace = trace
        self._reward = reward
        self._observation = _choose("observation", observation, _OBSERVATIONS)
        with closing(Simulation(self._command, self._step_us, None)) as probe:
            self.network = probe.network
        default = "groups" if self.network.triggers else "individual"
        self._action = _choose("action", default if action is None else action, _ACTIONS)
        self.action_space = self._action.make_space(self.network)
        self.observation_space = self._observation.make_space(self.network)

    def reset(self, *, seed: int | None = None,
              options: dict[str, Any] | None = None) -> tuple[Any, dict[str, Any]]:
        """Starts a simulation, whose run number is the seed or else is drawn."""
        super().reset(seed=seed)
        self.close()
        run = int(self.np_random.integers(SEEDS)) if seed is None else seed % SEEDS
        out = self._out and self._out / f"seed-{run}"  # environments side by side share the folder
        self._simulation = Simulation(self._command, self._step_us, run, out, self._trace)
        try:
            if len(self._simulation.network.stations) != len(self.network.stations):
                raise InputError("the number of stations differs from one run to the next, so no "
                                 "space fits all; keep it the same")
            state = self._simulation.observe()
        except BaseException:
            self.close()
            raise
        return self._observation(state), self._describe(state)

    def step(self, action: Any) -> tuple[Any, float, bool, bool, dict[str, Any]]:
        """The episode is never terminated, and is truncated when the simulation ends."""
        if (simulation := self._simulation) is None:
            raise gymnasium.error.ResetNeeded("there is no episode under way; call reset()")
        simulation.send(self._action(action))
        try:
            state = simulation.observe()
        except BaseException:
            self.close()
            raise
        info = self._describe(state)
        if simulation.results is not None:
            info["results"] = simulation.results
            self.close()
        return self._observation(state), float(self._reward(state)), False, "results" in info, info

    @staticmethod
    def _describe(state: State) -> dict[str, Any]:
        return {"time_s": state.time_s, "ap": state.ap, "oracle": state.oracle}

    def close(self) -> None:
        if self._simulation is not None:
            self._simulation.close()
            self._simulation = None
