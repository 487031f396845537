# SPDX-License-Identifier: GPL-2.0-only
"""Scenarios whose stations have their own agreements, radios and power save."""

import itertools
import unittest

from support import ProgramTest, read_csv

ENGINES = ("--engine=packet", "--engine=slotted")
SECOND = {"interval": "1s", "duration": "8ms"}


def cbr(period, deadline, **keys):
    return {"type": "cbr", "bytes": 100, "period": period, "deadline": deadline, **keys}


def make_scenario(*stations, **keys):
    return {"duration": "60s", "device": "esp32-c6", "radio": {"maxPower": "15dBm"},
            "channel": {"model": "fixed"}, "stations": stations, **keys}


class StationsTest(ProgramTest):
    def run_stations(self, scenario, *arguments):
        return self.run_ok(self.write("s.json", scenario), *arguments)["stations"]

    def test_the_engines_agree_on_each_kind_of_agreement(self):
        flows = [cbr("5s", "3s"), cbr("6s", "3s", direction="downlink")]
        for trigger, announced in itertools.product((False, True), repeat=2):
            terms = {**SECOND, "trigger": trigger, "announced": announced}
            scenario = make_scenario({"count": 3, "agreements": [terms], "traffic": flows},
                                     listenInterval=10)
            packet, slotted = (self.run_stations(scenario, engine) for engine in ENGINES)
            for ours, theirs in zip(packet, slotted):
                with self.subTest(terms=terms):
                    self.assertEqual(ours["timely"] + ours["queued"], 12 + 10)
                    self.assertAlmostEqual(ours["timely"], theirs["timely"], delta=1)
                    self.assertEqual((ours["agreed_fraction"], ours["group"]), (1, None))
            # One station's cost of drift depends on how its periods fall among the beacons.
            self.assertAlmostEqual(sum(station["energy_j"] for station in slotted)
                                   / sum(station["energy_j"] for station in packet), 1, delta=0.05)

    def test_a_station_wakes_for_each_agreement_unless_it_is_announced(self):
        terms = [{"interval": "1s", "duration": "2ms", "offset": f"{100 * flow + 50}ms"}
                 for flow in range(8)]
        for engine in ENGINES:
            for announced, wakes in ((False, 8), (True, 0)):
                station, = self.run_stations(make_scenario(
                    {"agreements": [{**own, "announced": announced} for own in terms],
                     "listenInterval": 1000, "traffic": {"type": "none"}}), engine)
                self.assertAlmostEqual(station["wakes_per_s"], wakes, delta=0.02)
                self.assertEqual([own["flow"] for own in station["agreements"]], [*range(8)])

    def test_an_interval_may_last_a_day(self):
        scenario = make_scenario(
            {"agreements": [{"interval": "86400s", "duration": "8ms", "offset": "100s"}],
             "listenInterval": 65535, "traffic": cbr("10s", "86400s")}, duration="101s")
        for engine in ENGINES:
            station, = self.run_stations(scenario, engine)
            self.assertAlmostEqual(station["timely"], 10, delta=1)
            self.assertAlmostEqual(station["agreements"][0]["interval_s"], 86400, delta=2.1)
            self.assertLess(station["awake_fraction"], 0.001)

    def test_hundreds_of_stations_get_periods_that_do_not_meet(self):
        stations = self.run_stations(make_scenario(
            {"count": 300, "agreements": [{"interval": "4s", "duration": "8ms"}],
             "listenInterval": 100, "traffic": cbr("4s", "8s")}, duration="8s"))
        self.assertEqual({station["timely"] + station["queued"] for station in stations}, {2})
        starts = sorted(station["agreements"][0]["first_start_s"] % 4 for station in stations)
        self.assertGreaterEqual(min(b - a for a, b in zip(starts, starts[1:])), 0.008)

    def test_a_refusal_names_the_station_and_the_limit(self):
        for keys, words in (
                ({"agreements": [SECOND] * 9}, ["at most 8"]),
                ({"agreements": [SECOND] * 2, "device": "siwx917"}, ["device", "1"]),
                ({"agreements": [{"interval": "12ms", "duration": "4ms"}]}, ["device", "10 ms"]),
                ({"agreements": [{"interval": "1s", "duration": "300ms"}]}, ["261"]),
                ({"agreements": [{**SECOND, "trigger": True}], "count": 200}, ["no room"])):
            with self.subTest(keys=keys):
                name = self.write("s.json", make_scenario(
                    {"name": "porch", "traffic": {"type": "none"}, **keys}))
                self.assert_refused([name], "porch", *words)

    def test_a_station_without_agreement_or_group_runs_without_twt(self):
        summary = self.run_ok(self.write("s.json", make_scenario(
            {"agreements": [SECOND], "traffic": cbr("1s", "2s")},
            {"name": "tv", "traffic": cbr("1s", "2s")}, groups=[], duration="3s")))
        self.assertEqual([station["agreed_fraction"] for station in summary["stations"]], [1, 0])
        self.assertEqual(summary["stations"][1]["awake_fraction"], 1)
        self.assertIn("tv", " ".join(summary["notes"]))

    def test_the_saved_scenario_and_the_plan_run_again(self):
        name = self.write("s.json", make_scenario(
            {"agreements": [SECOND], "maxPower": "10dBm", "traffic": cbr("1s", "2s")},
            {"traffic": cbr("100ms", "100ms")}, duration="3s", dtimPeriod=3,
            groups=[{"interval": "50ms", "duration": "2ms"}]))
        first = self.run_ok(name)
        self.assertEqual(self.run_stations(first["scenario"]), first["stations"])
        self.run_ok(name, command="plan")
        self.assertEqual(self.run_ok(f"{self.out}/plan.json")["stations"], first["stations"])

    def test_triggers_carry_about_as_much_as_contention(self):
        plain, triggered = (self.run_stations(make_scenario(
            {"agreements": [{"interval": "100ms", "duration": "10ms", "trigger": trigger}],
             "traffic": {"type": "saturated"}}, duration="1s"))[0]["timely"]
            for trigger in (False, True))
        self.assertAlmostEqual(triggered / plain, 1, delta=0.15)

    def test_a_note_names_the_habit_or_the_term_that_loses_packets(self):
        down = cbr("1s", "2s", direction="downlink")
        for keys, words in (
                ({"agreements": [{**SECOND, "offset": "20s"}]}, "periods were put off"),
                ({"agreements": [{**SECOND, "announced": True}], "device": "siwx917",
                  "traffic": down}, "twtListenInterval"),
                ({"device": "siwx917", "listenInterval": 2}, "77 ms before each beacon")):
            name = self.write("s.json", make_scenario(
                {"agreements": [SECOND], "traffic": cbr("1s", "2s"), **keys}, duration="30s"))
            for engine in ENGINES:
                self.assertIn(words, " ".join(self.run_ok(name, engine)["notes"]))

    def test_the_rival_hears_as_few_beacons_as_its_downlink_allows(self):
        name = self.write("s.json", make_scenario(
            {"agreements": [SECOND], "traffic": cbr("2s", "2s", direction="downlink")},
            {"agreements": [SECOND], "traffic": cbr("2s", "2s")}, duration="20s", device="nrf7002"))
        # 19 beacons take 1.95 s, and under TWT the chip hears one in 293.
        self.assertIn("--set=stations.1.listenInterval=19 --set=stations.2.listenInterval=293",
                      self.call("compare", name, "--quick").stdout)

    def test_a_sensor_with_one_stream_does_not_slow_a_laptop(self):
        def run_laptop(streams):
            return self.run_stations(make_scenario(
                {"traffic": {"type": "saturated"}},
                {"streams": streams, "traffic": cbr("1s", "1s")},
                duration="1s", device="ideal", radio={"streams": 2, "maxPower": "15dBm"},
                allocator={"type": "adaptive"},
                groups=[{"interval": "50ms", "duration": "20ms"}]))[0]["timely"]

        self.assertAlmostEqual(run_laptop(1) / run_laptop(2), 1, delta=0.03)

    def test_grants_keep_to_a_constant_mcs_and_a_stations_own_power(self):
        for engine in ENGINES:
            self.run_stations(make_scenario(
                {"maxPower": "0dBm", "agreements": [{**SECOND, "trigger": True}],
                 "traffic": cbr("100ms", "2s")}, duration="3s", radio={"mcs": 3}),
                engine, "--trace")
            grants = read_csv(self.out / "allocations.csv")
            self.assertEqual({grant["mcs"] for grant in grants}, {"3"})
            self.assertLessEqual(max(float(grant["power_w"]) for grant in grants), 1.0001e-3)

    def test_a_chip_that_sends_every_20_ms_stays_awake_in_dynamic_power_save(self):
        def measure(mode):
            return self.run_stations(make_scenario(
                {"traffic": cbr("20ms", "100ms")}, duration="2s", access="edca",
                powerSave=mode))[0]["average_current_a"]

        self.assertAlmostEqual(measure("dynamic") / measure(False), 1, delta=0.02)
        self.assertLess(max(measure(True), measure("uapsd")), measure(False) / 5)

    def test_each_kind_of_sleeper_gets_its_downlink_from_a_twt_ap(self):
        flow = cbr("100ms", "400ms", direction="downlink")
        for mode in (True, "dynamic", "uapsd"):
            _, stock = self.run_stations(make_scenario(
                {"traffic": flow}, {"traffic": flow, "twt": False}, duration="2s", powerSave=mode))
            self.assertEqual(stock["timely"] + stock["queued"], 20, mode)
            self.assertGreaterEqual(stock["timely"], 17, mode)

    def test_stock_ofdma_refuses_streams_whose_preambles_differ(self):
        scenario = make_scenario({"streams": 2}, {}, access="ofdma", radio={"streams": 4})
        self.assert_refused([self.write("s.json", scenario)], "stations 1 and 2", "streams")

    def test_a_grant_is_filled_at_6_ghz_too(self):
        scenario = make_scenario({"traffic": {"type": "saturated"}}, duration="300ms",
                                 device="tgax", groups="auto", allocator={"type": "adaptive"})
        five, six = (self.run_stations(scenario, f"--set=radio.band={band}")[0]["timely"]
                     for band in ("5GHz", "6GHz"))
        self.assertAlmostEqual(six / five, 1, delta=0.03)

    def test_a_sleeper_wakes_for_each_dtim(self):
        for mode in (True, "dynamic", "uapsd"):
            station, = self.run_stations(make_scenario(
                {"traffic": {"type": "none"}}, access="edca", powerSave=mode,
                beaconInterval="200TU", dtimPeriod=3))
            self.assertAlmostEqual(station["wakes_per_s"], 1 / (3 * 0.2048), delta=0.04)


if __name__ == "__main__":
    unittest.main()
