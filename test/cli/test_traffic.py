# SPDX-License-Identifier: GPL-2.0-only
"""The traffic that studies use, in scenarios."""

import unittest

from support import ProgramTest, read_csv

AIR = {"duration": "2s", "device": "tgax", "radio": {"maxPower": "15dBm"},
       "channel": {"model": "fixed", "loss": "65dB"}, "allocator": {"type": "adaptive"},
       "groups": [{"interval": "10.24ms", "duration": "8ms"}]}
ENGINES = ("--engine=packet", "--engine=slotted")
SIZES = [40 + 37 * i % 900 for i in range(50)]
REQUEST = {"type": "request", "bytes": 2000, "replyBytes": 4500, "period": "100ms", "start": "0s"}


class TrafficTest(ProgramTest):
    def scenario(self, traffic, count=1, **more):
        return self.write("s.json", {**AIR, **more,
                                     "stations": [{"count": count, "traffic": traffic}]})

    def trace(self, **more):
        self.write("t.csv", "time_s,bytes\n" + "".join(f"{0.03 * i:.2f},{size}\n"
                                                       for i, size in enumerate(SIZES)))
        return {"type": "trace", "file": "t.csv", "packetSize": "trace", **more}

    def test_a_latency_is_a_deadline_and_a_plan_needs_nothing_else(self):
        sensor = {"latency": "600ms", "traffic": {"type": "cbr", "bytes": 100, "period": "50ms"}}
        path = self.write("s.json", {**AIR, "groups": "auto", "declare": "none", "duration": "5s",
                                     "stations": [sensor]})
        summary = self.run_ok(path)
        self.assertEqual(summary["scenario"]["stations"][0]["traffic"]["deadline"], "600ms")
        station = summary["stations"][0]
        self.assertEqual(station["timely"] + station["queued"], 100)
        self.assertGreater(station["delay_p99_s"], 0.4)
        self.assertLess(station["wakes_per_s"], 9.8 + 2.1 + 2)  # beacons, periods and learning
        self.assertIsNone(station["group"])
        self.assertEqual(self.run_ok(path, "--set=individual=false")["stations"][0]["group"], 1)
        self.assertIn("only groups", " ".join(self.run_ok(path, "--engine=slotted")["notes"]))
        self.assert_refused([path, "--set=stations.latency=2d"], "latency")
        self.assert_refused([self.scenario({"type": "bv"}), "--set=individual=true"], "individual")

    def first_times(self):
        rows = read_csv(self.out / "packets.csv")
        return [min(float(row["created_s"]) for row in rows if row["station"] == station)
                for station in sorted({row["station"] for row in rows})]

    def test_tgax_models_make_the_same_packets_in_both_engines(self):
        file = self.scenario([{"type": kind, "direction": direction}
                              for kind in ("voip", "gaming", "onoff")
                              for direction in ("uplink", "downlink")], 2)
        packet, slotted = ([flow for station in self.run_ok(file, engine)["stations"]
                            for flow in station["flows"]] for engine in ENGINES)
        for ours, theirs in zip(packet, slotted, strict=True):
            self.assertEqual(ours["generated"], theirs["generated"])
            for flow in (ours, theirs):
                self.assertEqual(flow["timely"] + flow["queued"], flow["generated"])
            self.assertAlmostEqual(ours["goodput_bps"], theirs["goodput_bps"],
                                   delta=0.03 * ours["goodput_bps"])

    def test_a_trace_keeps_its_sizes_and_can_start_at_random(self):
        for engine in ENGINES:
            for start, instants in (("random", 4), ("100ms", 1)):
                summary = self.run_ok(self.scenario(self.trace(start=start), 4), engine, "--trace")
                self.assertEqual([one["goodput_bps"] * 2 / 8 for one in summary["stations"]],
                                 [sum(SIZES)] * 4)
                self.assertEqual(len(set(self.first_times())), instants)
            self.assertEqual(self.first_times()[0], 0.1)

    def test_samples_that_arrive_together_make_one_peak_of_age(self):
        file = self.scenario({"type": "cbr", "bytes": 100, "period": "10ms", "deadline": "1s"},
                             groups=[{"interval": "100ms", "duration": "4ms"}], duration="5s")
        for engine in ENGINES:
            # The freshest sample is up to 10 ms old when it arrives, and the next comes 100 ms on.
            summary = self.run_ok(file, engine)
            self.assertTrue(0.100 < summary["age_peak_s"] < 0.112, summary["age_peak_s"])
            self.assertAlmostEqual(summary["age_peak_s"] - summary["age_mean_s"], 0.05, delta=0.002)

    def test_a_plan_gives_tcp_the_air(self):
        for direction in ("uplink", "downlink"):
            file = self.scenario({"type": "tcp", "direction": direction}, groups="auto",
                                 duration="1s", server={}, allocator={})
            self.assertGreater(self.run_ok(file)["goodput_bps"], 30e6)

    def test_a_full_wire_is_not_blamed_on_the_radio(self):
        file = self.scenario({"type": "cbr", "bytes": 6000, "period": "10ms", "deadline": "50ms"},
                             access="edca", server={"rate": "2Mbps"})
        note, = self.run_ok(file)["notes"]
        self.assertIn("fills the wire", note)

    def test_any_flow_can_start_late(self):
        for engine in ENGINES:
            for traffic in ({"type": "cbr1"}, {"type": "saturated"}, {"type": "voip"}):
                self.run_ok(self.scenario({**traffic, "start": "1.9s"}), engine, "--trace")
                self.assertEqual(self.first_times(), [1.9])

    def test_a_reply_counts_from_its_request_and_includes_the_wire(self):
        for access in ("twt", "edca"):
            file = self.scenario({**REQUEST, "ac": "VI"}, access=access, server={"delay": "20ms"})
            request, reply = self.run_ok(file)["stations"][0]["flows"]
            self.assertEqual((request["timely"], reply["timely"]), (20 * 2, 20 * 3))
            self.assertEqual((reply["direction"], reply["ac"]), ("downlink", "VI"))
            # Each way has the wire, and at most an interval's wait and the airtime.
            self.assertTrue(0.020 < request["delay_p50_s"] <= request["delay_p99_s"] < 0.033)
            self.assertTrue(0.040 < reply["delay_p50_s"] <= reply["delay_p99_s"] < 0.066)

    def test_a_lost_request_has_no_reply(self):
        file = self.scenario({**REQUEST, "deadline": "30ms"},
                             groups=[{"interval": "204.8ms", "duration": "20ms"}])
        request, reply = self.run_ok(file)["stations"][0]["flows"]
        self.assertGreater(request["expired"], 20)
        self.assertEqual(reply["bursts"], request["timely_bursts"])

    def test_tcp_fills_the_wire_and_leaves_a_call_alone(self):
        for access in ("twt", "edca"):
            for direction in ("uplink", "downlink"):
                with self.subTest(access=access, direction=direction):
                    flows = [{"type": kind, "direction": direction} for kind in ("tcp", "voip")]
                    summary = self.run_ok(self.scenario(flows, access=access,
                                                        server={"delay": "2ms", "rate": "10Mbps"}))
                    data, call, acks = summary["stations"][0]["flows"]
                    self.assertEqual(call["timely"] + call["queued"], call["generated"])
                    self.assertIn(f"the {direction} fills the wire", " ".join(summary["notes"]))
                    # 1,448 of a packet's 1,500 bytes are payload.
                    self.assertTrue(8.5e6 < data["goodput_bps"] < 10e6 * 1448 / 1500, data)
                    self.assertEqual((data["direction"], acks["acks"], call["deadline_s"]),
                                     (direction, True, 0.05))

    def test_tcp_does_not_take_the_deadline_of_a_call_beside_it(self):
        file = self.scenario([{"type": "tcp"}, {"type": "voip", "deadline": "5ms"}], access="edca",
                             duration="1s")
        data = self.run_ok(file)["stations"][0]["flows"][0]
        self.assertGreater(data["delay_p50_s"], 0.005)
        self.assertEqual(data["expired"], 0)

    def test_the_planner_allows_for_the_wire(self):
        file = self.scenario({"type": "cbr", "bytes": 500, "period": "37ms", "deadline": "100ms"},
                             groups="auto", server={"delay": "70ms"})
        station = self.run_ok(file)["stations"][0]
        self.assertEqual(station["late"] + station["expired"], 0)

    def test_refusals(self):
        slotted = "--engine=slotted"
        self.assert_refused([self.scenario({"type": "tcp"}), slotted], "TCP", "packet engine")
        self.assert_refused([self.scenario(REQUEST), slotted], "replies", "packet engine")
        self.assert_refused([self.scenario({}, server={}), slotted], "server", "packet engine")
        self.assert_refused([self.scenario({}, server={"delay": "30ms"})],
                            "uses up a flow's whole deadline")
        self.assert_refused([self.scenario({"type": "voip", "packetSize": 100})], "packetSize")
        self.assert_refused([self.scenario({"type": "request", "bytes": 1, "period": "1s"})],
                            "replyBytes")
        self.assert_refused([self.scenario({"start": "soon"})], "start")
        trace = self.trace()
        self.write("t.csv", "time_s,bytes\n0,9000\n")
        self.assert_refused([self.scenario(trace)], "9000 bytes", "packetSize")


if __name__ == "__main__":
    unittest.main()
