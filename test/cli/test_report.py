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
TRAFFIC = {"type": "cbr", "bytes": 100, "period": "300ms", "deadline": "1s"}
# Periods of 4.096 ms: from 10 ms and, with triggers, from 30 ms; announced; and once in two hours
TERMS: list[list[dict[str, Any]]] = [
    [{"offset": "10ms", "interval": "100ms"},
     {"offset": "30ms", "interval": "200ms", "trigger": True}],
    [{"offset": "50ms", "interval": "100ms", "announced": True}],
    [{"offset": "700ms", "interval": "7200s"}]]
INDIVIDUAL: dict[str, Any] = {
    "duration": "1s", "groups": [], "channel": {"model": "fixed"}, "stations": [
        {"traffic": TRAFFIC, "agreements": [{"duration": "4096us", **terms} for terms in own]}
        for own in TERMS]}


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

    def test_individual_agreements_in_a_run_and_a_sweep(self) -> None:
        scenario = self.write("own.json", INDIVIDUAL)
        for engine in ("packet", "slotted"):
            self.run_ok(scenario, f"--engine={engine}", "--trace")
            self.assertIn("Individual agreements", self.report().text)
            self.assertIn("map", self.figures)
            self.assertEqual(self.done.stderr, "")
            self.out = self.folder / engine
            self.call("sweep", scenario, f"--engine={engine}", f"--out={engine}", "--seeds=1",
                      "--vary=stations.2.agreements.1.interval=100ms,200ms")
            self.assertNotIn("missing from", self.report().text)
            self.assertIn("mean_awake_fraction", self.figures)

    def test_a_damaged_agreement_is_refused(self) -> None:
        summary = self.run_ok(self.write("own.json", INDIVIDUAL), *SLOTTED)
        agreement = summary["stations"][0]["agreements"][0]
        for damaged, words in (([{**agreement, "interval_s": 0}], "interval_s is 0"),
                               ([{**agreement, "trigger": "no"}], "trigger"), (7, "summary.json")):
            summary["stations"][0]["agreements"] = damaged
            (self.out / "summary.json").write_text(json.dumps(summary))
            self.assert_call_refused(["report", str(self.out)], words)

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

    def test_each_station_has_its_own_periods_and_sleep(self) -> None:
        for engine in ("packet", "slotted"):
            summary = self.run_ok(self.write("own.json", INDIVIDUAL), f"--engine={engine}",
                                  "--trace")
            rus, stations = self.draw(0, 1)["map"]
            self.assertEqual([box[0] for box in read_boxes(rus, "periods")],
                             [*range(30, 1000, 200)])
            periods = read_boxes(stations, "periods")
            self.assertEqual([[box[0] for box in periods if round(box[1]) == row]
                              for row in (1, 2, 3)],
                             [sorted([*range(10, 1000, 100), *range(30, 1000, 200)]),
                              [*range(50, 1000, 100)], [700]])
            self.assertEqual({round(box[2] - box[0], 6) for box in periods}, {4.096})
            ticks, = stations.lines
            self.assertEqual(len(ticks.get_xdata()),
                             sum(each["timely"] + each["late"] for each in summary["stations"]))
            if engine == "packet":
                self.check_sleep(stations, summary)
        # The slotted engine writes no sleep. Station 2 wakes once for each of its packets.
        self.assertEqual(
            [round(sum(box[2] - box[0] for box in read_boxes(stations, "sleep")
                       if round(box[1]) == row), 6) for row in (1, 2, 3)],
            [round(1000 - 4.096 * count, 6) for count in (15, summary["stations"][1]["timely"], 1)])
        self.assertEqual(
            make_run_page(Run(self.out), None, None).tables["Individual agreements"][1:4],
            [["1", "cbr", "0", "10", "100", "4.096", "no", "no"],
             ["1", "cbr", "1", "30", "200", "4.096", "yes", "no"],
             ["2", "cbr", "0", "50", "100", "4.096", "no", "yes"]])

    def test_the_map_finds_a_rare_period(self) -> None:
        for traffic in (TRAFFIC, {"type": "none"}):
            self.run_ok(*SLOTTED, "--trace", self.write("own.json", {
                **INDIVIDUAL, "stations": [{**INDIVIDUAL["stations"][2], "traffic": traffic}]}))
            stations, = self.draw()["map"]  # with no triggers there are no RUs to show
            self.assertEqual([box[0] for box in read_boxes(stations, "periods")], [700])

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
