# SPDX-License-Identifier: GPL-2.0-only
"""Draws TWT's ratios to the rival for several loads, as in the README.

Usage: python3 bench/ratios.py IMAGE FOLDER...

Each folder is one that twt compare has written, and its name labels the row.
"""

import json
import pathlib
import sys

from matplotlib import ticker
from matplotlib.figure import Figure

# The key of each panel, its title, and the range that it shows at least
PANELS = [("burst_goodput_pps", "Goodput (more is better)", (0.9, 1.15)),
          ("energy_per_goodput_j", "Energy a packet (less is better)", (0.0, 1.15))]


def draw(folders: list[pathlib.Path]) -> Figure:
    ratios = [json.loads((folder / "comparison.json").read_text())["ratios"] for folder in folders]
    figure = Figure(figsize=(8, 1 + 0.24 * len(folders)), layout="constrained")
    panels = figure.subplots(1, len(PANELS), sharey=True)
    for axes, (key, title, (low, high)) in zip(panels, PANELS):
        for row, ratio in enumerate(each[key] for each in ratios):
            axes.barh(row, ratio["mean"] - 1, left=1, height=0.6, color="tab:blue")
            if ratio["ci95_low"] is not None:
                axes.plot([ratio["ci95_low"], ratio["ci95_high"]], [row, row], color="black", lw=1)
            low, high = min(low, ratio["mean"]), max(high, ratio["mean"])
        axes.axvline(1, color="grey", lw=1)
        axes.set(title=title, xlim=(low, high), xlabel="TWT ÷ tuned stock Wi-Fi")
        axes.xaxis.set_major_locator(ticker.MaxNLocator(6))
    panels[0].set_yticks(range(len(folders)), [each.name.replace("$", r"\$") for each in folders])
    panels[0].set_ylim(len(folders) - 0.5, -0.5)
    return figure


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    try:
        draw([pathlib.Path(name) for name in sys.argv[2:]]).savefig(sys.argv[1], dpi=100)
    except (OSError, ValueError) as error:
        sys.exit(f"ratios.py: {error}")


if __name__ == "__main__":
    main()
