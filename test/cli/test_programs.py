# SPDX-License-Identifier: GPL-2.0-only
"""twt sweep, compare and report of a user's program: a mock with known results, and twt-home."""

import json
import os
import shlex
import subprocess
import sys
import unittest
from pathlib import Path
from typing import Any
from unittest import mock

from support import PROGRAM, ROOT, read_csv
from sweeps import SweepTest

sys.path.insert(0, str(ROOT / "utils/python"))
from common.readable import format_size, format_spread  # noqa: E402
from report.run import Run  # noqa: E402
from report.run_page import make_run_page  # noqa: E402
from report.sweep_page import make_sweep_page  # noqa: E402

HOME = str(Path(PROGRAM).with_name("twt-home"))
T_975_OF_2 = 4.302653  # Student's t, from a table
# One station for 2 s. It carries 1,000 b/s for each unit of load and of the seed, less 0.5% in
# power save and 2% for each step of the window away from 5. Awake it draws 8 J, in power save 2 J
# and 0.1 J for each step of the level, and under TWT 1 J.
MOCK = """
import json, os, sys
flags = dict(twt="0", save="0", load="1", window="5", level="0", name="<b>timely $x$", run="",
             deadline="", end="")
for word in sys.argv[1:]:
    flag, _, value = word[2:].partition("=")
    if flag not in flags:
        sys.exit(f"Invalid command-line arguments: {word}\\nUsage\\nof\\nthe mock")
    flags[flag] = value
if flags["end"]:
    print('msg="it broke"\\nand\\nso\\non', file=sys.stderr)
    sys.exit(int(flags["end"]))
values = dict(entry.split("=") for entry in os.environ["NS_GLOBAL_VALUE"].split(";"))
seed = int(flags["run"] or values["RngRun"])
twt, save = flags["twt"] == "1", flags["save"] == "1"
bps = 1000 * float(flags["load"]) * seed * (1 - 0.005 * save - 0.02 * abs(int(flags["window"]) - 5))
joules = 1 if twt else 2 + 0.1 * int(flags["level"]) if save else 8
awake = 0.1 if twt or save else 1
figures = dict(generated=12, timely=2, late=0, expired=0, overflow=0, lost=10, queued=0,
               timely_pps=1, goodput_bps=bps, delay_p99_s=0.0857, age_mean_s=1.2345)
flow = dict(figures, id=1, direction="uplink", ac="BE", protocol="udp", source="10.0.0.2:49153",
            destination="10.0.0.1:9", deadline_s=float(flags["deadline"] or 0) or None,
            losses=dict(retry_limit=7, arp=3))
station = dict(figures, id=1, name=flags["name"], group=None, average_power_w=2e-5,
               power_budget_w=None, over_budget=False, awake_fraction=awake, energy_j=joules,
               battery_days=412.3, flows=[flow])
os.makedirs(os.environ["TWT_OUT"])
with open(os.environ["TWT_OUT"] + "/summary.json", "w") as file:
    json.dump(dict(version=1, engine="packet", scenario=None, program="mock", seed=seed,
                   access="twt" if twt else "stock", start_s=1, duration_s=2, groups=[], notes=[],
                   timely_pps=1, goodput_bps=bps, delay_p99_s=0.0857, age_mean_s=1.2345,
                   energy_per_timely_j=0.0001032, mean_awake_fraction=awake, stations=[station],
                   shortest_battery_days=412.3, saw=[sys.argv[1:], values]), file)
"""


def read_only_row(table: list[list[str]]) -> dict[str, str]:
    headings, row = table
    return dict(zip(headings, row))


class MockTest(SweepTest):
    def setUp(self) -> None:
        super().setUp()
        self.install("mock")

    def install(self, name: str, more: str = "") -> None:
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        self.write(name, f"#!{sys.executable} -S\n{MOCK}{more}")
        (self.folder / name).chmod(0o755)

    def read_runs(self) -> list[Any]:
        return [json.loads((self.folder / "grid" / row["folder"] / "summary.json").read_bytes())
                for row in read_csv(self.folder / "grid/runs.csv")]

    def assert_stops(self, arguments: list[str], *words: str) -> None:
        """For bad input that only a run can tell."""
        done = self.call(*arguments)
        self.assertEqual((done.returncode, done.stdout), (2, ""), done.stderr)
        for word in words:
            self.assertIn(word, done.stderr.splitlines()[-1])


class Sweeps(MockTest):
    def test_means_over_flags_and_seeds(self) -> None:
        self.sweep("--program=./mock --twt=1", "--vary=load=1,2.50", "--seeds=3")
        rows = {(row["load"], row["metric"]): row
                for row in read_csv(self.folder / "grid/sweep.csv")}
        for load in ("1", "2.50"):
            row = rows[load, "goodput_bps"]
            self.assertAlmostEqual(float(row["mean"]), 2000 * float(load))
            self.assertAlmostEqual(float(row["ci95_high"]), float(load) * (
                2000 + T_975_OF_2 * 1000 / 3 ** 0.5), delta=0.01)
        self.assertAlmostEqual(float(rows["1", "energy_per_bit_j"]["mean"]),
                               (1 / 2000 + 1 / 4000 + 1 / 6000) / 3)
        self.assertFalse({"seed", "scenario"} & {metric for _, metric in rows})
        self.assertRegex(self.done.stdout, r"2\.50 +3 +5\.00 ± 6\.21 kb/s +85\.7 ± 0 ms")
        page = make_sweep_page(self.folder / "grid", None)
        self.assertEqual(page.charts[0].figure.axes[0].get_ylabel(), "Goodput (kb/s)")
        self.assertNotIn("imely", str([page.tables, [chart.title for chart in page.charts]]))

    def test_values_and_the_environment_reach_the_program_as_typed(self) -> None:
        names = ["$(touch made); `touch made` {} '\" ~ *", "a,b\n", "5", "[1]", ""]
        self.install("a b/my mock")
        self.write("a b/grid.json", {"program": ["./my mock", "--level=1"], "seeds": [7],
                                     "set": {"--window": "05"}, "vary": {"name": names}})
        with mock.patch.dict(os.environ, NS_GLOBAL_VALUE="RngRun=3;RngSeed=9"):
            self.sweep("a b/grid.json", "--vary=load=1e3")
        self.assertEqual([run["saw"] for run in self.read_runs()], [
            [["--level=1", "--window=05", f"--name={name}", "--load=1e3"],
             {"RngSeed": "9", "RngRun": "7"}] for name in names])
        self.assertEqual(list(self.folder.rglob("made")), [])

    def test_a_program_that_ignores_the_seed_is_stopped(self) -> None:
        arguments = ["--program=./mock --run=1", "--seeds=3", "--jobs=1"]
        self.assert_stops(["sweep", "--out=grid", *arguments], "1 in place of 2", "--seed-flag")
        self.assert_stops(["sweep", "--out=grid", *arguments, "--seed-flag=level"], "=level must")
        self.assertFalse((self.folder / "grid/sweep.csv").exists())
        self.sweep(*arguments, "--seed-flag=run")
        self.assertEqual([run["seed"] for run in self.read_runs()], [1, 2, 3])

    def test_another_host_gets_the_folder_and_the_environment(self) -> None:
        # In place of ssh, which starts in another folder and passes on no variables
        self.write("ssh", '#!/bin/sh\nshift 2\ncd /\nexec env -u NS_GLOBAL_VALUE sh -c "$*"\n')
        (self.folder / "ssh").chmod(0o755)
        with mock.patch.dict(os.environ, PARALLEL_SSH=str(self.folder / "ssh"),
                             NS_GLOBAL_VALUE="RngSeed=9"):
            self.sweep("--program=./mock", "--seeds=1", "--hosts=1/a.invalid")
        self.assertEqual(self.read_runs()[0]["saw"], [[], {"RngSeed": "9", "RngRun": "1"}])

    def test_a_failure_has_its_cause_and_the_rest_go_on(self) -> None:
        self.sweep("--program=./mock", '--vary=end=["", 3]', "--seeds=1", status=1)
        good, bad = (row["error"] for row in read_csv(self.folder / "grid/runs.csv"))
        self.assertEqual(good, "")
        self.assertRegex(bad, '^msg="it broke"; exit status 3 on ')

    def test_a_sweep_resumes_only_with_the_same_build(self) -> None:
        # In place of ns-3's own script, which starts what it has built
        self.write("ns3", '#!/bin/sh\nshift 4\nexec build/scratch/ns3.48-mine-default "$@"\n')
        (self.folder / "ns3").chmod(0o755)
        for out, name, command in (("a", "mock", "./mock"), (
                "grid", "build/scratch/ns3.48-mine-default", "./ns3 run --no-build mine --")):
            self.install(name)
            self.sweep(f"--program={command}", "--seeds=1", out=out)
            self.sweep(f"--program={command}", "--seeds=2", out=out)
            self.assertIn("of which 1 were finished", self.done.stderr)
            self.install(name, "# rebuilt")
            self.assert_call_refused(["sweep", f"--out={out}", f"--program={command}"],
                                     "another build of the program")

    def test_refusals(self) -> None:
        self.write("ns3", "#!/bin/sh\n")
        (self.folder / "ns3").chmod(0o755)
        for arguments, words in (
                ("--program=./none", "not a program"), ("--program=mock", "write ./mock"),
                ("--program=", "not a command"), ("--program=\"./mock 'a\"", "quote"),
                ("'--program=./ns3 run mine'", "--no-build"), ("--seed-flag=run", "--program"),
                ("--program=./mock --engine=slotted", "no scenario or engine"),
                (f"--program=./mock {self.write('s.json', {})}", "no scenario"),
                ("--program=./mock --vary=RngRun=1,2", "--seeds"),
                ("--program=./mock --seed-flag=run --set=run=1", "--seeds"),
                ("--program=./mock --vary=load=1,2 --set=--load=3", "twice"),
                ("""--program=./mock '--vary=name=["\\u0000"]'""", "null")):
            self.assert_call_refused(["sweep", "--out=new", *shlex.split(arguments)], words)
        for setting, words in (("end=0", "TwtResultsHelper"), ("lod=1", "--lod=1; the program's")):
            self.assert_stops(["sweep", "--out=new", "--program=./mock", f"--set={setting}",
                               "--seeds=1"], words)
            self.assertFalse((self.folder / "new").exists())


class Comparisons(MockTest):
    def compare(self, *arguments: str) -> Any:
        self.done = self.call("compare", "--program=./mock", "--out=c", "--seeds=2", *arguments)
        self.assertEqual(self.done.returncode, 0, self.done.stderr)
        return json.loads((self.folder / "c/comparison.json").read_bytes())

    def test_the_rival_is_the_most_frugal_within_a_percent_of_the_bits(self) -> None:
        found = self.compare("--twt=twt=1", "--stock=save=0,1", "--stock=window=4,5",
                             "--set=load=2")
        self.assertEqual(found["rival"]["arguments"],
                         ["./mock", "--load=2", "--save=1", "--window=5"])
        self.assertEqual((found["twt"]["arguments"], found["twt"]["environment"]),
                         (["./mock", "--load=2", "--twt=1"], {"NS_GLOBAL_VALUE": "RngRun=1"}))
        self.assertEqual((found["twt"]["goodput_bps"], found["warnings"]), (3000, []))
        for key, ratio in (("goodput_bps", 1 / 0.995), ("energy_per_bit_j", 0.995 / 2)):
            for end in found["ratios"][key].values():  # paired, so the seeds' loads cancel
                self.assertAlmostEqual(end, ratio)
        self.assertIn("is worth it here: compared with the rival, TWT has 1.01 times the goodput, "
                      "0.50 times the energy a bit", self.done.stdout.splitlines()[-1])
        self.assertIn("only as tuned as the flags", self.done.stdout)

    def test_many_rivals_are_searched_on_other_seeds(self) -> None:
        found = self.compare("--twt=twt=1", "--stock=save=0,1", "--stock=window=3,4,5,6",
                             "--stock=level=2,0,1", "--quick")
        self.assertEqual(found["rival"]["settings"], ["save=1", "window=5", "level=0"])
        trials = read_csv(self.folder / "c/search.csv")
        self.assertEqual({row["seeds"] for row in trials}, {"1000001"})
        self.assertIn(f"{len(trials)} of their 24 combinations", self.done.stdout)

    def test_flags_that_are_the_wrong_way_round_are_warned_of(self) -> None:
        first, second = self.compare("--twt=twt=0", "--stock=twt=1")["warnings"]
        self.assertIn("no station used TWT", first)
        self.assertIn("stations used TWT in stock (the rival)", second)
        self.assertIn(second, self.done.stdout)

    def test_refusals(self) -> None:
        for arguments, words in (
                ("--program=./mock", "--stock is missing"), ("--stock=save=1", "--program"),
                ("--program=./mock --stock=save=1 --causes", "--causes"),
                ("--program=./mock --stock=save", "--stock=flag=a,b,c"),
                ("--program=./mock --stock=save=0,1 --set=save=1", "twice"),
                ("--program=./mock --stock=save=1 --twt=RngRun=2", "--seeds")):
            self.assert_call_refused(["compare", "--out=new", *arguments.split()], words)
        self.assert_stops(["compare", "--program=./mock", "--seeds=1", "--stock=safe=1"], "--safe")


class Reports(MockTest):
    def test_numbers_as_people_read_them(self) -> None:
        for value, unit, text in (
                (0.0001032, "J", "103 µJ"), (0.0857, "s", "85.7 ms"), (0.99996, "s", "1 s"),
                (7200, "s", "7,200 s"), (12_345_678, "b/s", "12.3 Mb/s"), (0.5, "b/s", "0.5 b/s"),
                (0, "W", "0 W"), (0.1236, "%", "12.4%"), (0.99972, "%", "99.972%"),
                (123456, "", "123,456"), (0.000012345, "", "0.0000123"), (None, "s", "–")):
            self.assertEqual(format_size(value, unit), text)
        self.assertEqual(format_spread(0.0857, 0.00123, "s"), "85.7 ± 1.2 ms")
        self.assertEqual(format_spread(0.5924, 1e-7, "s"), "592 ± 1 ms")

    def run_mock(self, out: str, *flags: str) -> Path:
        subprocess.run([self.folder / "mock", *flags], check=True,
                       env={"TWT_OUT": str(self.folder / out), "NS_GLOBAL_VALUE": "RngRun=4"})
        return self.folder / out

    def test_a_run_without_deadlines_does_not_speak_of_them(self) -> None:
        out = self.run_mock("out")
        self.write("out/packets.csv", "station,created_s,deadline_s,outcome,outcome_s\n"
                   + 2 * "1,1,,timely,1.5\n" + 10 * "1,1,,lost,1\n")
        page = make_run_page(Run(out), None, None)
        self.assertEqual(read_only_row(page.tables["Flows"]), {
            "flow": "1.1", "station": "<b>timely $x$", "kind": "uplink BE\nUDP",
            "from, to": "10.0.0.2:49153\n10.0.0.1:9", "generated": "12", "received": "2",
            "goodput": "4 kb/s", "p99 delay": "85.7 ms", "mean age": "1.23 s",
            "losses": "7 retry limit\n3 ARP"})
        self.assertLessEqual({"Energy per received packet": "103 µJ", "Energy per bit": "1 mJ",
                              "Shortest battery life": "412 days"}.items(), page.facts.items())
        axes = {chart.name: chart.figure.axes for chart in page.charts}
        self.assertEqual([bar.get_width() for bar in axes["flows"][3].patches], [7 / 12, 3 / 12])
        self.assertEqual(axes["energy"][0].get_xlabel(), "Transmit power (µW)")
        self.assertEqual(axes["energy"][0].xaxis.get_major_formatter()(2e-5), "20")
        line, = axes["delays"][0].lines
        self.assertEqual(line.get_xydata()[-2].tolist(), [500, 100 * 2 / 12])

        self.assertEqual(self.call("report", "out").returncode, 0)
        html = (out / "report.html").read_text(encoding="utf-8")
        self.assertIn("&lt;b&gt;timely $x$", html)
        words = "".join(line for line in html.splitlines() if "base64" not in line) + "".join(
            text.get_text() for chart in page.charts
            for text in chart.figure.findobj(lambda artist: hasattr(artist, "get_text")))
        self.assertNotRegex(words.replace("timely $x$", ""), r"(?i)deadline|timely|\blate\b|budget")

    def test_the_map_spans_the_channel_that_the_grants_need(self) -> None:
        out = self.run_mock("out", "--twt=1")
        # The third RU of 242 tones is in 80 MHz, which has 37 of 26 tones.
        self.write("out/allocations.csv",
                   "station,time_s,ru,ru_tones,power_w,airtime_s\n1,0.5,3,242,0.1,0.001\n")
        charts = make_run_page(Run(out), None, None).charts
        self.assertEqual(charts[0].figure.axes[0].get_ylim(), (0.5, 37.5))
        self.assertNotIn("power", [chart.name for chart in charts])  # it has no budget

    def test_a_deadline_is_shown_and_damage_is_refused(self) -> None:
        out = self.run_mock("out", "--deadline=0.05")
        flow = read_only_row(make_run_page(Run(out), None, None).tables["Flows"])
        self.assertEqual((flow["deadline"], flow["timely"], flow["late"]), ("50 ms", "2", "0"))
        self.write("out/summary.json", (out / "summary.json").read_text().replace(": 7", ': "7"'))
        self.assert_call_refused(["report", "out"], "summary.json", "retry_limit")


class Home(SweepTest):
    def test_the_example_is_swept_compared_and_reported(self) -> None:
        command = [HOME, "--sensors=1", "--seconds=1"]
        program = f"--program={shlex.join(command)}"
        self.sweep(program, "--vary=twt=1", "--seeds=2-2")
        row, = read_csv(self.folder / "grid/runs.csv")
        subprocess.run([*command, "--twt=1", "--RngRun=2", f"--out={self.folder / 'alone'}"],
                       check=True, capture_output=True)
        alone = json.loads((self.folder / "alone/summary.json").read_bytes())
        self.assertEqual((float(row["goodput_bps"]), float(row["mean_awake_fraction"])),
                         (alone["goodput_bps"], alone["mean_awake_fraction"]))
        self.assertEqual(self.call("report", "alone").stderr, "")
        html = (self.folder / "alone/report.html").read_text(encoding="utf-8")
        sources = [flow["source"] for station in alone["stations"] for flow in station["flows"]]
        self.assertEqual({source in html for source in sources}, {True})

        done = self.call("compare", program, "--twt=twt=1", "--stock=twt=0",
                         "--stock=powerSave=0,1", "--seeds=2-2", "--out=c")
        self.assertEqual(done.returncode, 0, done.stderr)
        found = json.loads((self.folder / "c/comparison.json").read_bytes())
        self.assertEqual((found["twt"]["goodput_bps"], found["warnings"]),
                         (alone["goodput_bps"], []))
        self.assertIn("--twt=0", found["rival"]["arguments"])


if __name__ == "__main__":
    unittest.main()
