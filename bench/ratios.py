# SPDX-License-Identifier: GPL-2.0-only
"""Draws TWT's ratios to tuned stock Wi-Fi for several loads, as in the README.

Usage: python3 bench/ratios.py IMAGE FOLDER...

Each folder is one that twt compare has written, and its name labels the row.
"""

import json
import pathlib
import sys
from typing import Any

from matplotlib.figure import Figure

PANELS = {"burst_goodput_pps": "Goodput (more is better)",
          "energy_per_goodput_j": "Energy a packet (less is better)"}


def mark(axes: Any, row: float, ratio: dict[str, Any], **style: Any) -> Any:
    half = 0 if ratio["ci95_low"] is None else ratio["mean"] - ratio["ci95_low"]
    return axes.errorbar(ratio["mean"], row, xerr=half, marker="o", ms=5, ls="", lw=1, **style)


def draw(folders: list[pathlib.Path]) -> Figure:
    figure = Figure(figsize=(8, 1.3 + 0.25 * len(folders)), layout="constrained")
    panels = figure.subplots(1, len(PANELS), sharey=True)
    legend = {}
    for row, folder in enumerate(folders):
        found = json.loads((folder / "comparison.json").read_text())
        sleeper = found.get("power_save")
        for axes, key in zip(panels, PANELS):
            if sleeper:
                legend["Beside the best stock mode in power save"] = mark(
                    axes, row, sleeper["ratios"][key], color="tab:blue")
            if not sleeper or sleeper["mode"] != found["rival"]["mode"]:
                legend["Beside the rival, where it stays awake"] = mark(
                    axes, row + 0.25, found["ratios"][key], color="tab:orange", mfc="white")
    for axes, title in zip(panels, PANELS.values()):
        axes.axvline(1, color="grey", lw=1, zorder=0)
        axes.grid(axis="y", alpha=0.25)
        axes.set(title=title, xlabel="TWT ÷ tuned stock Wi-Fi")
    panels[1].set_xlim(left=0)
    panels[0].set_yticks(range(len(folders)), [each.name.replace("$", r"\$") for each in folders])
    panels[0].set_ylim(len(folders) - 0.4, -0.6)
    panels[1].legend(legend.values(), legend, loc="upper right", bbox_to_anchor=(1, -0.08),
                     frameon=False)
    return figure


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    try:
        draw([pathlib.Path(name) for name in sys.argv[2:]]).savefig(sys.argv[1], dpi=100)
    except (OSError, ValueError, KeyError, TypeError) as error:
        sys.exit(f"ratios.py: {error}")


if __name__ == "__main__":
    main()
