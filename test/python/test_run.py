# SPDX-License-Identifier: GPL-2.0-only
"""ns3_twt.run() and load(), which need no Gymnasium."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import numpy as np

import ns3_twt

BUILD = Path(os.environ["TWT_BUILD_DIR"], "release")
STUDY = BUILD / "twt-stock-study"
METER = {"duration": "2s", "channel": {"model": "fixed"}, "allocator": {"type": "adaptive"},
         "stations": [{"name": "=meter", "count": 2, "traffic": {
             "type": "cbr", "bytes": 3000, "period": "100ms", "start": "0s"}}]}


class RunTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def test_results_are_arrays(self):
        results = ns3_twt.run(METER, settings={"stations.count": np.int64(3)}, trace=True)
        # 20 bursts of two packets each
        self.assertEqual(results.stations["generated"].tolist(), [40] * 3)
        self.assertEqual(results.stations["name"].tolist(), ["=meter"] * 3)
        self.assertTrue(np.isnan(results.stations["battery_days"]).all())
        self.assertEqual(results.flows["station"].tolist(), [1, 2, 3])
        self.assertEqual(np.bincount(results.packets["station"]).tolist(), [0, 40, 40, 40])
        self.assertEqual((results.packets["outcome"] == "timely").sum(),
                         results.stations["timely"].sum())
        asleep = np.bincount(results.sleep["station"],
                             results.sleep["end_s"] - results.sleep["start_s"])[1:]
        np.testing.assert_allclose(1 - asleep / 2, results.stations["awake_fraction"], atol=1e-6)

    def test_several_aps_have_a_table(self):
        results = ns3_twt.run({**METER, "aps": [{"position": [0, 0]}, {"position": [900, 0]}]},
                              settings={"aps.2.stations.count": 1})
        self.assertEqual(results.stations["ap"].tolist(), [1, 1, 2])
        self.assertEqual(results.aps["generated"].tolist(), [80, 40])
        self.assertEqual(results.aps["ssid"].tolist(), ["twt-1", "twt-2"])

    def test_it_is_the_commands_run(self):
        subprocess.run([BUILD / "twt-scenario", "run", "--engine=slotted", "--set=seed=5",
                        f"--out={self.folder}"], check=True, capture_output=True)
        self.assertEqual(ns3_twt.run(engine="slotted", seed=5), ns3_twt.load(self.folder))
        self.assertNotEqual(ns3_twt.run(engine="slotted", seed=6), ns3_twt.load(self.folder))

    def test_a_program_takes_flags_and_seeds(self):
        results = ns3_twt.run(program=STUDY, settings={"seconds": 1, "wireLoss": 1}, seed=3,
                              out=self.folder)
        self.assertEqual(results.flows["lost_to_wire"].tolist(), [100, 0])
        self.assertEqual((results.summary["seed"], results.packets), (3, None))
        self.assertEqual(results, ns3_twt.load(self.folder))
        with self.assertRaisesRegex(ns3_twt.InputError, "TwtResultsHelper"):
            ns3_twt.run(program=[STUDY, "--watch=0"], out=self.folder)
        with self.assertRaisesRegex(ns3_twt.InputError, "seed_flag"):
            ns3_twt.run(program=[STUDY, "--ownSeed=9"], seed=3)
        self.assertEqual(ns3_twt.run(program=STUDY, seed=3, seed_flag="ownSeed").summary["seed"], 3)

    def test_errors_have_the_simulations_message(self):
        with self.assertRaisesRegex(ns3_twt.InputError, "duration"):
            ns3_twt.run(settings={"duration": "soon"})
        with self.assertRaisesRegex(ns3_twt.SimulationError, "(?s)signal 6.*the study gives up"):
            ns3_twt.run(program=[STUDY, "--abort=1s"])
        with self.assertRaisesRegex(ns3_twt.InputError, "cannot be run"):
            ns3_twt.run(program=self.folder / "missing")
        with self.assertRaisesRegex(ns3_twt.InputError, "name the folder of a run"):
            ns3_twt.load(self.folder)
        (self.folder / "summary.json").write_text(json.dumps({"version": 2}))
        with self.assertRaisesRegex(ns3_twt.InputError, "version is 2"):
            ns3_twt.load(self.folder)

    def test_without_a_build_it_uses_the_installed_command(self):
        (self.folder / "twt").symlink_to(BUILD / "twt-scenario")
        with mock.patch.dict(os.environ, TWT_BUILD_DIR="", PATH=str(self.folder)):
            self.assertEqual(ns3_twt.run(METER, engine="slotted").summary["timely_pps"], 40)
            (self.folder / "twt").unlink()
            with self.assertRaisesRegex(ns3_twt.SimulationError, "TWT_BUILD_DIR"):
                ns3_twt.run(METER)

    def test_gymnasium_is_optional(self):
        subprocess.run([sys.executable, "-c", "import sys; sys.modules['gymnasium'] = None; "
                        "import ns3_twt; ns3_twt.run(engine='slotted')"], check=True)


if __name__ == "__main__":
    unittest.main()
