# SPDX-License-Identifier: GPL-2.0-only
"""Runs the twt module of ns-3 from Python.

run() and load() give results as arrays. If Gymnasium is installed,
gymnasium.make("ns3_twt:Twt-v0", scenario=FILE) is an environment; see ns3_twt.env.TwtEnv.
"""

from importlib.util import find_spec

from .errors import InputError, SimulationError
from .results import Results, load
from .rewards import Reward
from .running import run
from .schedule import Agreement, Periods, Schedule
from .state import Network, State, Station

__all__ = ["Agreement", "InputError", "Network", "Periods", "Results", "Reward", "Schedule",
           "SimulationError", "State", "Station", "load", "run"]

if find_spec("gymnasium") is not None:
    import gymnasium

    gymnasium.register("Twt-v0", entry_point="ns3_twt.env:TwtEnv")
