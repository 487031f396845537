# SPDX-License-Identifier: GPL-2.0-only
"""The files in test/released/files, which the releases read or wrote, still open whole."""

import json
import shutil
import unittest

from support import OUTCOMES, ROOT, ProgramTest, read_csv


def list_keys(value, path=""):
    """The paths of all keys, with the entries of a list taken together."""
    if isinstance(value, list):
        return {path}.union(*(list_keys(entry, path) for entry in value))
    if isinstance(value, dict):
        return {path}.union(*(list_keys(value[key], f"{path}.{key}") for key in value))
    return {path}


class Released(ProgramTest):
    """What holds for every release. A subclass names its files."""

    FILES: str
    SCENARIOS: dict[str, str]  # each with a result that holds it as it was understood

    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "test/released" / self.FILES, self.folder, dirs_exist_ok=True)

    def load(self, name):
        return json.loads((self.folder / name).read_text())

    def assert_holds(self, now, then, path=""):
        """Later releases may add keys."""
        if isinstance(then, dict):
            for key in then:
                self.assertIn(key, now, path)
                self.assert_holds(now[key], then[key], f"{path}.{key}")
        elif isinstance(then, list):
            self.assertEqual(len(now), len(then), path)
            for i, pair in enumerate(zip(now, then)):
                self.assert_holds(*pair, f"{path}.{i + 1}")
        else:
            self.assertEqual(now, then, path)

    def report(self, name):
        done = self.call("report", name)
        self.assertEqual(done.returncode, 0, done.stderr)
        return (self.folder / name / "report.html").read_text()

    def test_scenarios_mean_what_they_did(self):
        for name, stored in self.SCENARIOS.items():
            then = self.load(stored)["scenario"]
            self.assert_holds(self.run_ok(name)["scenario"], then)
            self.assert_holds(self.run_ok(self.write("inner.json", then))["scenario"], then)

    def test_results_keep_their_keys_and_columns(self):
        then, now = self.load("run/summary.json"), self.run_ok("scenario.json", "--trace")
        self.assertEqual(list_keys(then) - list_keys(now), set())
        self.assertEqual([station["generated"] for station in now["stations"]],
                         [sum(station[key] for key in OUTCOMES) for station in then["stations"]])
        for path in (self.folder / "run").glob("*.csv"):
            self.assertLessEqual(read_csv(path)[0].keys(), read_csv(self.out / path.name)[0].keys())

    def test_plans_run_with_their_groups(self):
        for name in (name for name in self.SCENARIOS.values() if name.endswith("plan.json")):
            plan, summary = self.load(name), self.run_ok(name, "--engine=slotted")
            self.assertEqual([station["group"] for station in summary["stations"]],
                             [station["group"] for station in plan["stations"]])
            for key in ("first_start_s", "interval_s", "duration_s"):
                self.assertEqual([group[key] for group in summary["groups"]],
                                 [group[key] for group in plan["groups"]])


class First(Released):
    FILES = "files"
    SCENARIOS = {"scenario.json": "run/summary.json", "planned.json": "plan/plan.json",
                 "traces.json": "plan-of-traces/plan.json"}

    def test_a_run_is_reported(self):
        page = self.report("run")
        for words in (">375<", "camera", "headset", "group 1 rounded for the air"):
            self.assertIn(words, page)

    def test_a_sweep_is_reported_and_its_file_runs(self):
        self.assertIn("260", self.report("sweep"))
        self.assertEqual(self.call("sweep", "grid.json", "--out=again").returncode, 0)
        then, now = ({(row["stations.averagePower"], row["metric"], row["runs"])
                      for row in read_csv(self.folder / name / "sweep.csv")}
                     for name in ("sweep", "again"))
        self.assertLessEqual(then, now)
        self.assertIn(("10mW", "timely_pps", "2"), then)

    def test_options_keep_their_spellings(self):
        done = self.call("run", "--engine", "packet", "--set", "seed=8", "traces.json", "--trace",
                         "--set=seed=9", "--out=unused", "--pcap", "--pcap", "--out", "-x=y")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(self.load("-x=y/summary.json")["scenario"]["seed"], 9)
        self.assertEqual({"ap.pcap", "packets.csv"} - {
            path.name for path in (self.folder / "-x=y").iterdir()}, set())
        for arguments in ([], ["help"], ["-h"], ["--help"], ["plan", "--what", "-h"]):
            self.assertIn("--engine", self.call(*arguments).stdout)
        for arguments, words in (("--eng=slotted", "no option"), ("--out=", "--out has no value"),
                                 ("--set", "--set has no value"), ("--pcap=1", "--pcap"),
                                 ("-x", "no option"), ("a b", "two scenario files")):
            self.assert_call_refused(["run", *arguments.split()], words)


class Second(Released):
    FILES = "files/second"
    SCENARIOS = {"scenario.json": "run/summary.json", "planned.json": "plan/plan.json",
                 "stock.json": "stock/summary.json"}

    def test_runs_are_reported(self):
        page = self.report("run")
        for words in ("robot", "meter", "laptop", "group 2 rounded for the air"):
            self.assertIn(words, page)
        self.assertIn("bulk", self.report("stock"))

    def test_a_capture_is_inspected(self):
        done = self.call("inspect", "run/ap.pcap", "--out=again", "--tolerance=500us")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assert_holds(self.load("again/inspection.json"),
                          self.load("inspection/inspection.json"))
        for name in ("triggers.csv", "violations.csv"):
            self.assert_holds(read_csv(self.folder / "again" / name),
                              read_csv(self.folder / "inspection" / name))
        self.assertEqual(self.call("inspect", "run/ap.pcap", "--triggers").stdout,
                         (self.folder / "again/triggers.csv").read_text())

    def test_options_keep_their_spellings(self):
        # A comparison takes long, so a mistake stops it once its options have been read.
        self.assert_call_refused(["compare", "stock.json", "--out=new", "--seeds=1-2", "--jobs=1",
                                  "--set=access=twt"], "the comparison sets that itself")
        self.assertIn("--quick", self.call("validate", "--help").stdout)


del Released  # it has no files of its own


if __name__ == "__main__":
    unittest.main()
