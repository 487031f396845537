# SPDX-License-Identifier: GPL-2.0-only
"""What follows from a run's summary.json."""

from typing import Any, Optional

ENERGY_PER_BIT = "energy_per_bit_j"


def list_flows(summary: dict[str, Any]) -> list[dict[str, Any]]:
    return [flow for station in summary["stations"] for flow in station.get("flows", [])]


def has_deadlines(summary: dict[str, Any]) -> bool:
    """A scenario's flows have them, unless its results say otherwise."""
    flows = list_flows(summary)
    if not flows:
        return not summary.get("program")
    return any(flow.get("deadline_s", True) is not None for flow in flows)


def derive_numbers(summary: dict[str, Any]) -> dict[str, Optional[float]]:
    if "goodput_bps" not in summary:
        return {}
    bits = (summary["goodput_bps"] or 0) * summary["duration_s"]
    joules = sum(station["energy_j"] for station in summary["stations"])
    return {ENERGY_PER_BIT: joules / bits if bits else None}
