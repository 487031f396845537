# SPDX-License-Identifier: GPL-2.0-only
"""twt report: the page as a file, and the numbers in its figures against the run's own."""

import base64
import itertools
import json
import sys
import unittest
from html.parser import HTMLParser
from typing import Any, Optional
from xml.etree import ElementTree

from support import OUTCOMES, ROOT, ProgramTest, read_csv

sys.path.insert(0, str(ROOT / "utils/python"))
from report.run import Run  # noqa: E402
from report.run_page import make_run_page  # noqa: E402
from report.sweep_page import make_sweep_page  # noqa: E402
from report.timeline import place_ru  # noqa: E402

SLOTTED = ("--engine=slotted", "--set=duration=1s")


class Document(HTMLParser):
    def __init__(self, html: str) -> None:
        super().__init__()
        self.tags: set[str] = set()
        self.links: list[str] = []
        self.text = ""
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, Optional[str]]]) -> None:
        self.tags.add(tag)
        self.links += [value or "" for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data: str) -> None:
        self.text += data


def read_boxes(axes: Any, label: str) -> list[tuple[float, ...]]:
    """Each as left, bottom, right and top."""
    boxes, = (each for each in axes.collections if each.get_label() == label)
    return sorted(tuple(round(x, 6) for x in path.get_extents().extents)
                  for path in boxes.get_paths())


class Pages(ProgramTest):
    def report(self, *options: str) -> Document:
        self.done = self.call("report", str(self.out), *options)
        self.assertEqual(self.done.returncode, 0, self.done.stderr)
        self.figures = sorted(path.stem for path in self.out.glob("figures/*.pdf")
                              if path.read_bytes().startswith(b"%PDF"))
        return Document((self.out / "report.html").read_text(encoding="utf-8"))

    def test_a_traced_run_is_self_contained_and_names_stay_text(self) -> None:
        name = '<script>x</script>$\\x{$&'
        self.run_ok("--trace", "--set=duration=500ms", f"--set=stations.1.name={name}",
                    '--set=stations.2.name="a\\u0001\\n b"')
        page = self.report()
        self.assertEqual(self.figures,
                         ["delays", "energy", "map", "outcomes", "period", "power", "states"])
        self.assertEqual((len(page.links), self.done.stderr), (7, ""))
        self.assertFalse(page.tags & {"script", "link"})
        self.assertIn(name, page.text)
        for link in page.links:
            kind, content = link.split(",")
            self.assertEqual(kind, "data:image/svg+xml;base64")
            image = ElementTree.fromstring(base64.b64decode(content))
            self.assertIn(name, "".join(image.itertext()))

    def test_without_traces_it_says_what_needs_them(self) -> None:
        self.run_ok(*SLOTTED)
        self.assertRegex(self.report().text, "--trace: the map.*power over time.*delay")
        self.assertEqual(self.figures, ["energy", "outcomes", "states"])

    def test_stock_access_has_no_grants(self) -> None:
        self.run_ok("--trace", "--set=duration=200ms", "--set=access=edca")
        self.assertIn("Under edca no allocator", self.report().text)
        self.assertEqual((self.figures, self.done.stderr),
                         (["delays", "energy", "outcomes", "states"], ""))

    def test_a_run_with_no_traffic(self) -> None:
        self.run_ok(*SLOTTED, "--trace", '--set=stations=[{"traffic": {"type": "none"}}]')
        self.assertIn("granted nothing", self.report().text)
        self.assertEqual((self.figures, self.done.stderr),
                         (["energy", "map", "outcomes", "states"], ""))

    def test_an_earlier_report_is_kept_if_it_differs(self) -> None:
        self.run_ok(*SLOTTED)
        self.report()
        first = (self.out / "report.html").read_bytes()
        self.report()
        self.assertEqual(self.done.stderr, "")
        self.call("run", *SLOTTED, "--set=seed=2", "--out=second")
        (self.folder / "second/summary.json").rename(self.out / "summary.json")
        self.report()
        self.assertIn("earlier-1", self.done.stderr)
        self.assertEqual((self.out / "earlier-1/report.html").read_bytes(), first)

    def test_refusals(self) -> None:
        self.run_ok(*SLOTTED, "--trace")
        out = str(self.out)
        for arguments, words in ((["missing"], "not a folder"), (["."], "summary.json"),
                                 ([out, "--from=2s"], "end at 1 s"), ([out, "--to=5"], "250ms")):
            self.assert_call_refused(["report", *arguments], words)
        for name, end, words in (("packets.csv", "\n1,", "cut short"),
                                 ("allocations.csv", ",52", "fields"),
                                 ("summary.json", '"stations"', "summary.json")):
            text = (self.out / name).read_text()
            (self.out / name).write_text(text[:text.rindex(end)])
            self.assert_call_refused(["report", out], name, words)
        self.assertEqual(list(self.out.glob("[rf.]*")), [])


class Figures(ProgramTest):
    def draw(self, start: Optional[float] = None, end: Optional[float] = None) -> dict[str, Any]:
        return {chart.name: chart.figure.axes
                for chart in make_run_page(Run(self.out), start, end).charts}

    def test_rus_by_the_standards_figures(self) -> None:
        # IEEE 802.11ax-2021, Figures 27-5 to 27-7, counted in 26-tone RUs
        for tones, size, starts in (
                (26, 1, [0, 1, 2]),
                (52, 2, [0, 2, 5, 7, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 33, 35, 37]),
                (106, 4, [0, 5, 9, 14, 19, 24, 28, 33, 37]),
                (242, 9, [0, 9, 19, 28, 37, 46, 56, 65]),
                (484, 18, [0, 19, 37, 56]), (996, 37, [0, 37]), (1992, 74, [0])):
            self.assertEqual([place_ru(tones, ru + 1) for ru in range(len(starts))],
                             [(start, size) for start in starts])

    def test_the_map_has_each_grant_in_its_period(self) -> None:
        self.run_ok("--trace", "--set=duration=500ms")
        rus = self.draw(0, 0.1)["map"][0]
        rows = [row for row in read_csv(self.out / "allocations.csv") if float(row["time_s"]) < 0.1]
        self.assertGreater(len(rows), 20)
        lows = {"1": 0.5, "2": 2.5, "3": 5.5, "4": 7.5}
        grants = read_boxes(rus, "grants")
        self.assertEqual([box[:2] for box in grants], sorted(
            (round(1e3 * float(row["time_s"]), 6), lows[row["ru"]]) for row in rows))
        periods = [(box[0], box[2]) for box in read_boxes(rus, "periods")]
        self.assertEqual(periods, [(2.048, 9.216), (10.24, 15.36), (16.384, 18.432),
                                   (32.048, 39.216), (62.048, 69.216), (92.048, 99.216)])
        for left, _, right, _ in grants:
            self.assertTrue(any(start <= left and right <= end for start, end in periods))

    def test_measured_sleep_and_mixed_rus(self) -> None:
        summary = self.run_ok("--trace", "--set=duration=500ms", "--set=allocator.type=adaptive")
        rus, stations = self.draw(0, 0.5)["map"]
        self.check_sleep(stations, summary)
        grants = read_boxes(rus, "grants")
        self.assertGreater(len({top - bottom for _, bottom, _, top in grants}), 1)
        for one, other in itertools.combinations(grants, 2):
            self.assertFalse(other[0] < one[2] and one[1] < other[3] and other[1] < one[3])

    def test_the_slotted_adaptive_allocator_keeps_no_blocks(self) -> None:
        self.run_ok(*SLOTTED, "--trace", "--set=allocator.type=adaptive",
                    "--set=groups.1.offset=2.5ms", "--set=groups.1.duration=6.7ms")
        self.assertEqual(read_boxes(self.draw(0, 0.1)["map"][0], "periods")[0][::2], (2.5, 9.2))

    def check_sleep(self, axes: Any, summary: Any) -> None:
        sleep = read_boxes(axes, "sleep")
        for station in summary["stations"]:
            asleep = sum(box[2] - box[0] for box in sleep if round(box[1]) == station["id"])
            self.assertAlmostEqual(asleep / 1e3 / summary["duration_s"],
                                   1 - station["awake_fraction"], places=6)

    def test_the_figures_add_up_to_the_summary(self) -> None:
        summary = self.run_ok(*SLOTTED, "--trace", "--set=groups.1.offset=2.5ms",
                              "--set=groups.1.duration=6.5ms")
        axes = self.draw(0, 1)
        self.check_sleep(axes["map"][1], summary)
        delays = {line.get_label(): line for panel in axes["delays"] for line in panel.lines}
        for place, station in enumerate(summary["stations"]):
            self.assertEqual([bar.get_width() for bar in axes["outcomes"][0].patches
                              if round(bar.get_y()) == place + 1],
                             [station[outcome] for outcome in OUTCOMES if station[outcome]])
            times, shares = delays[str(place + 1)].get_data()
            self.assertAlmostEqual(shares[-1], 100 * station["timely"] / station["generated"])
            median = next(time for time, share in zip(times, shares)
                          if share >= shares[-1] / 2 - 1e-9)
            self.assertAlmostEqual(median, 1e3 * station["delay_p50_s"], delta=0.011 * median)
            self.assertAlmostEqual(axes["power"][0].lines[2 * place].get_ydata()[-1],
                                   station["average_power_w"] / station["power_budget_w"])
            self.assertEqual(axes["energy"][2].patches[place].get_width(), station["energy_j"])
        self.assertEqual([panel.lines[-1].get_xdata()[0] for panel in axes["delays"]],
                         [30, 150, 90])

    def test_a_sweeps_curves_are_its_table(self) -> None:
        done = self.call("sweep", *SLOTTED, "--out=grid", "--seeds=2",
                         "--set=grouping=round-robin", "--vary=allocator.type=dpp,greedy",
                         "--vary=stations.averagePower=0.1W,0dBm,wrong")
        self.assertEqual(done.returncode, 1, done.stderr)
        rows = [row for row in read_csv(self.folder / "grid/sweep.csv")
                if row["metric"] == "timely_pps" and row["runs"] == "2"]
        page = make_sweep_page(self.folder / "grid", None)
        self.assertIn("wrong: 2 of 2 runs are missing", page.notes[0])
        axes, = next(chart for chart in page.charts if chart.name == "timely_pps").figure.axes
        self.assertEqual(axes.get_xscale(), "log")
        for kind, bars in zip(("dpp", "greedy"), axes.containers):
            own = [row for row in reversed(rows) if row["allocator.type"] == kind]
            line, = (line for line in axes.lines if line.get_label() == kind)
            self.assertEqual(line.get_xydata().tolist(),
                             [[watts, float(row["mean"])] for watts, row in zip((0.001, 0.1), own)])
            self.assertEqual([bar[:, 1].tolist() for bar in bars.lines[2][0].get_segments()],
                             [[float(row["ci95_low"]), float(row["ci95_high"])] for row in own])
        self.assertEqual(self.call("report", "grid", "--x=allocator.type").returncode, 0)
        self.assertTrue((self.folder / "grid/figures/timely_pps.pdf").exists())
        self.write("grid/sweep.json", json.dumps({"version": 1}))
        self.assert_call_refused(["report", "grid"], "sweep.json")


if __name__ == "__main__":
    unittest.main()
