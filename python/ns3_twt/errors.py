# SPDX-License-Identifier: GPL-2.0-only
"""What can go wrong."""


class SimulationError(RuntimeError):
    """The simulation could not start, or has died. The message has what it said."""


class InputError(SimulationError, ValueError):
    """The scenario, an argument or a schedule cannot work."""
