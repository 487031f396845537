# SPDX-License-Identifier: GPL-2.0-only
"""Scenarios at the edges: each runs, keeps its limits, and has a true note if it does badly."""

import re
import unittest

from random_scenarios import FILES
from support import OUTCOMES, ROOT, ProgramTest

FIXED = {"model": "fixed"}


class AuditTest(ProgramTest):
    def run_scenario(self, command="run", **scenario):
        return self.run_ok(self.write("edge.json", scenario), command=command)

    def get_note(self, summary, words):
        (note,) = [note for note in summary["notes"] if words in note]
        return note

    def test_the_papers_scenario_has_no_note(self):
        self.assertEqual(self.run_ok()["notes"], [])

    def test_a_battery_life_that_would_mislead_has_a_note(self):
        # A beacon comes 9.8 times a second, and a packet every 5 s.
        sensor = {"battery": "220mAh", "agreements": [{"interval": "5s", "duration": "2ms"}],
                  "traffic": {"type": "cbr", "bytes": 100, "period": "5s", "deadline": "10s"}}
        common = dict(duration="50s", channel=FIXED, radio={"maxPower": "15dBm"}, stations=[sensor])
        self.get_note(self.run_scenario(**common), "default radio")
        self.get_note(self.run_scenario(**common, device="esp32-c6"),
                      "times a second for 0.2 packets a second")
        frugal = self.run_scenario(**common, device="esp32-c6", listenInterval=100)
        self.assertEqual(frugal["notes"], [])

    def test_a_gap_is_named_before_the_overload_that_comes_with_it(self):
        summary = self.run_scenario(
            duration="2s", channel=FIXED, groups=[{"interval": "400ms", "duration": "1ms"}],
            stations=[{"count": 4, "traffic": {"type": "cbr", "bytes": 1500, "period": "20ms",
                                               "deadline": "60ms"}}])
        self.get_note(summary, "60 ms is shorter than")

    def test_a_loss_on_idle_air_is_not_taken_for_an_overload(self):
        # A burst of 40 packets takes 4 ms at the highest MCS, and comes ten times a second.
        flow = {"type": "cbr", "bytes": 60000, "period": "100ms", "deadline": "2ms"}
        summary = self.run_scenario(duration="1s", access="edca", channel=FIXED,
                                    stations=[{"traffic": flow}])
        self.get_note(summary, "lengthen the deadline")

    def test_an_offset_beyond_the_interval_is_named(self):
        summary = self.run_scenario(
            duration="1s", channel=FIXED, stations=[{"traffic": {"type": "cbr1"}}],
            groups=[{"offset": "300ms", "interval": "40ms", "duration": "8ms"}])
        self.get_note(summary, "not served before its offset of 300 ms")
        self.get_note(self.run_ok("edge.json", "--set=groups.offset=10s"), "had no service period")

    def run_sensors(self, loss, *settings, period="20ms", deadline="100ms"):
        flow = {"type": "cbr", "bytes": 1000, "packetSize": 1000, "period": period,
                "deadline": deadline}
        return self.run_ok(self.write("sensors.json", dict(
            duration="1s", radio={"band": "5GHz", "maxPower": "20dBm"},
            channel={"model": "fixed", "loss": loss}, allocator={"type": "adaptive"},
            groups=[{"interval": "50ms", "duration": "5ms"}],
            stations=[{"count": 4, "traffic": flow}])), *(f"--set={each}" for each in settings))

    def test_triggers_that_are_too_fast_for_a_link_are_named(self):
        # At 6 dB of SNR, BPSK arrives and 16-QAM does not.
        self.get_note(self.run_sensors("108dB"), "lower the controlRate to 6 Mb/s")
        self.assertEqual(self.run_sensors("108dB", "radio.controlRate=6Mbps")["notes"], [])

    def test_longer_periods_are_not_offered_for_a_link_that_carries_nothing(self):
        note = self.get_note(self.run_sensors("105dB", "radio.width=160MHz"), "narrow the channel")
        self.assertNotIn("lengthen", note)
        self.assertEqual(self.run_sensors("105dB", "radio.controlRate=6Mbps")["notes"], [])

    def test_a_flow_that_always_comes_in_the_gap_is_told_of_it(self):
        summary = self.run_sensors("70dB", period="100ms", deadline="30ms")
        self.assertIn(0, [station["timely"] for station in summary["stations"]])
        self.get_note(summary, "30 ms is shorter than")

    def test_a_plan_names_the_cap_that_costs_a_deadline(self):
        settings = ("stations.traffic.bytes=20000", "groups=auto")
        self.get_note(self.run_sensors("70dB", *settings, "maxAwake=0.05"), "raise the cap")
        self.assertEqual(self.run_sensors("70dB", *settings)["notes"], [])

    def test_a_budget_that_seldom_affords_a_grant_is_named_for_all(self):
        flow = {"type": "cbr", "bytes": 200, "period": "20ms", "deadline": "60ms"}
        summary = self.run_scenario(
            duration="3s", radio={"band": "5GHz", "maxPower": "17dBm"},
            channel={"model": "fixed", "loss": "90dB"}, allocator={"type": "adaptive"},
            groups=[{"interval": "40ms", "duration": "30ms"}], stations=[
                {"count": 3, "averagePower": "0.005mW",
                 "traffic": [flow, {**flow, "direction": "downlink"}]}])
        self.assertEqual(["power budget" in note for note in summary["notes"]], [True, True])

    def test_a_saturated_flow_resumes_when_all_its_packets_are_pushed_out(self):
        # At 92 dB one burst pushes all of them out. That must not undo the better link.
        def run(loss):
            return self.run_scenario(
                duration="0.7s", seed=328, access="edca-rts",
                radio={"band": "6GHz", "width": "160MHz"},
                channel={"model": "rician", "loss": loss}, stations=[
                    {"traffic": {"ac": "VO"}},
                    {"traffic": [{"packetSize": 100}, {"type": "cbr2"}, {"type": "saturated"}]}]
            )["stations"][1]["flows"][2]["timely"]

        self.assertGreater(run("92dB"), 0.9 * run("95dB"))

    def test_an_allocator_that_never_polls_is_named_when_a_category_starves(self):
        summary = self.run_scenario(
            duration="0.5s", channel=FIXED, allocator={"type": "round-robin"}, stations=[
                {"traffic": [{"type": "saturated"}, {"type": "saturated", "ac": "VO"}]}])
        self.get_note(summary, "polls no station")

    def test_a_downlink_needs_no_packet_that_fits_a_block(self):
        summary = self.run_scenario(duration="1.5s", radio={"ru": "26"}, channel=FIXED, stations=[
            {"traffic": {"type": "cbr1", "direction": "downlink"}}])
        self.assertGreaterEqual(summary["stations"][0]["timely"], 18)  # 2 packets every 150 ms

    def test_a_downlink_just_above_the_lowest_threshold_arrives_in_both_engines(self):
        # The SNR is 15 - 104.5 + 94 = 4.5 dB, of which MCS 0 needs 4. Half the time at its
        # 8.6 Mb/s has room for 2 Mb/s, and only the last interval's 5 packets may still wait.
        scenario = self.write("edge.json", {
            "duration": "1s", "channel": {"model": "fixed", "loss": "104.5dB"},
            "radio": {"band": "2.4GHz", "maxPower": "15dBm", "controlRate": "6Mbps"},
            "groups": [{"interval": "20ms", "duration": "10ms"}],
            "stations": [{"traffic": {"type": "cbr", "bytes": 1000, "period": "4ms",
                                      "deadline": "100ms", "direction": "downlink"}}]})
        for engine in ("packet", "slotted"):
            summary = self.run_ok(scenario, f"--engine={engine}")
            self.assertGreaterEqual(summary["stations"][0]["timely"], 245, engine)

    def test_a_stock_queue_ends_mixed_deadlines_on_time(self):
        # Behind 128 saturating packets at under 10,000 a second, none could be timely.
        (station,) = self.run_scenario(duration="0.3s", access="edca", channel=FIXED, stations=[
            {"traffic": [{"type": "saturated"},
                         {"type": "cbr", "bytes": 1500, "period": "5ms", "deadline": "1ms"}]}
        ])["stations"]
        flow = station["flows"][1]
        self.assertLessEqual(flow["late"], 2)
        self.assertGreaterEqual(flow["expired"], 55)

    def test_mixed_deadlines_in_small_queues_on_a_weak_link_add_up(self):
        summary = self.run_scenario(
            duration="0.5s", radio={"maxPower": "20dBm"}, powerSave=True, rateManager="minstrel",
            channel={"model": "rayleigh", "loss": "95dB", "doppler": "5Hz"}, access="edca-rts",
            stations=[{"count": 3, "buffer": 5, "device": "tgax", "traffic": [
                {"type": "cbr", "bytes": 20000, "period": "5ms"}, {"type": "saturated"},
                {"type": "cbr", "bytes": 20, "period": "33ms", "direction": "downlink"}]}])
        for station in summary["stations"]:
            self.assertEqual(sum(station[name] for name in OUTCOMES), station["generated"])
        self.get_note(summary, "buffer of 5 packets does not hold a burst of 14")

    def test_a_station_in_power_save_sends_while_it_polls(self):
        summary = self.run_scenario(
            duration="0.7s", radio={"maxPower": "15dBm"}, powerSave=True, access="edca",
            channel={"model": "fixed", "loss": "75dB"}, stations=[
                {"count": 2, "traffic": [{"type": "saturated", "direction": "downlink"},
                                         {"type": "cbr2", "ac": "VI"}]},
                {"count": 3, "traffic": {"type": "cbr", "bytes": 1500, "period": "33ms"}}])
        for station in summary["stations"][:2]:
            self.assertGreaterEqual(station["flows"][1]["timely"], 6 * 27)  # bursts of 27

    def test_a_frame_may_expire_as_another_is_acknowledged(self):
        summary = self.run_scenario(duration="0.7s", seed=347, rateManager="minstrel", stations=[
            {}, {"count": 3, "twt": False, "traffic": {"direction": "downlink", "ac": "VI"}}])
        self.assertGreater(summary["stations"][1]["expired"], 0)

    def test_a_frame_may_expire_as_a_tb_ppdu_is_acknowledged(self):
        # Bursts collide, and are then triggered frame by frame. These seeds crash ns-3.37.
        for seed, deadline in ((8, "2ms"), (5, "3ms")):
            traffic = {"type": "cbr1", "bytes": 4500, "period": "5ms", "deadline": deadline}
            summary = self.run_scenario(
                duration="0.5s", seed=seed, access="ofdma", radio={"maxPower": "15dBm"},
                channel={**FIXED, "loss": "72dB"}, stations=[{"count": 8, "traffic": traffic}],
                stock={"triggeredOnly": False, "ofdmaBytes": 1600, "cwMin": 3})
            for station in summary["stations"]:
                self.assertGreater(station["expired"], 0)
                self.assertEqual(sum(station[key] for key in OUTCOMES), station["generated"])

    def test_frames_that_expire_in_the_aps_queue_on_a_weak_link_are_dropped(self):
        # If they were queued again instead, the run would creep on by nanoseconds.
        flows = [{"type": "poisson", "bytes": 20000, "period": "5ms", "packetSize": 1000,
                  "direction": "downlink", "ac": "VI"}, {"direction": "downlink"}, {}]
        summary = self.run_scenario(
            duration="0.7s", seed=154, radio={"maxPower": "15dBm"}, groups="auto",
            channel={"model": "trace", "noise": 0.01,
                     "file": self.write("channel.csv", FILES["channel.csv"])},
            stations=[{"count": 3, "traffic": flows}])
        self.assertIn("too weak", self.get_note(summary, "downlink packets of AC_VI"))
        for station in summary["stations"]:
            self.assertEqual(sum(station[key] for key in OUTCOMES), station["generated"])

    def test_a_trickle_of_one_category_leaves_grants_for_another(self):
        # Each period has one grant, which could carry ten times what both flows offer.
        flow = {"type": "cbr", "bytes": 200, "period": "33ms", "deadline": "400ms"}
        (station,) = self.run_scenario(
            duration="1s", channel=FIXED, block="3ms",
            groups=[{"interval": "35ms", "duration": "4ms"}],
            stations=[{"traffic": [flow, {**flow, "ac": "BK"}]}])["stations"]
        self.assertEqual(station["expired"], 0)
        self.assertGreaterEqual(station["timely"], 50)

    def test_the_ap_keeps_its_power_when_stations_have_few_levels(self):
        scenario = self.write("levels.json", {
            "duration": "0.5s", "stations": [{"traffic": {"direction": "downlink"}}]})
        rates = [self.run_ok(scenario, "--engine=slotted", *more)["timely_pps"]
                 for more in ([], ['--set=radio.powerLevels=["30mW"]'])]
        self.assertAlmostEqual(rates[1] / rates[0], 1, delta=0.1)

    def test_an_allocator_that_ignores_backlogs_leaves_air_to_the_downlink(self):
        flow = {"type": "cbr", "bytes": 200, "period": "20ms", "deadline": "400ms"}
        _, receiver = self.run_scenario(
            duration="1s", channel=FIXED, allocator={"type": "round-robin"},
            groups=[{"interval": "20.48ms", "duration": "4ms"}],
            stations=[{"traffic": flow}, {"traffic": {**flow, "direction": "downlink"}}]
        )["stations"]
        self.assertLess(receiver["delay_p99_s"], 0.045)  # two intervals

    def test_polls_of_power_save_do_not_stop_the_triggers(self):
        summary = self.run_scenario(
            duration="2s", channel=FIXED, powerSave=True,
            groups=[{"interval": "4.096ms", "duration": "4.096ms"}], stations=[
                {"traffic": {"type": "bv", "deadline": "300ms", "rate": "200kbps"},
                 "position": [1, 0]},
                {"traffic": {"type": "poisson", "bytes": 200, "period": "50ms",
                             "direction": "downlink"}, "twt": False, "position": [6, 2]}])
        member = summary["stations"][0]
        self.assertGreaterEqual(member["timely"], member["generated"] - 3)
        # The other's packets are due within about half of the time between two beacons.
        self.assertRegex(self.get_note(summary, "in power save"), "^station 2 ")

    def test_periods_that_others_take_point_to_restricted_twt(self):
        summary = self.run_scenario(duration="2s", channel=FIXED, groups="auto", stations=[
            {"count": 2, "traffic": {"type": "cbr1"}},
            {"twt": False, "traffic": {"type": "saturated", "ac": "VO"}}])
        self.assertIn("the plan predicted 100%", self.get_note(summary, "restricted TWT"))

    def test_block_acks_and_the_uplink_share_the_power_budget(self):
        (station,) = self.run_scenario(
            duration="2s", channel={"model": "fixed", "loss": "90dB"}, radio={"maxPower": "20dBm"},
            allocator={"type": "adaptive"}, groups=[{"interval": "20ms", "duration": "10ms"}],
            stations=[{"averagePower": "0.1mW", "traffic": [
                {"type": "cbr", "bytes": 200, "period": "100ms"},
                {"type": "bv", "direction": "downlink"}]}])["stations"]
        self.assertLessEqual(station["average_power_w"], 1e-4 * 2.095 / 2)  # with the advance
        up, down = station["flows"]
        self.assertGreaterEqual(up["timely"], 10)
        self.assertGreaterEqual(down["timely"], 200)

    def test_a_measured_station_at_the_edge_is_still_polled(self):
        summary = self.run_scenario(
            duration="1s", seed=23, channel={"model": "rayleigh", "loss": "92dB"},
            radio={"band": "6GHz", "width": "160MHz", "maxPower": "20dBm", "ru": "242",
                   "knowledge": "measured", "maxErrorRate": 0.1},
            groups=[{"interval": "20.48ms", "duration": "5.12ms"}],
            stations=[{"count": 3, "traffic": {"type": "cbr", "bytes": 200, "period": "100ms"}}])
        self.assertGreaterEqual(summary["timely_pps"], 27)

    def test_a_station_without_traffic_declares_none(self):
        summary = self.run_scenario(duration="0.6s", declare="scs", channel=FIXED, stations=[
            {"traffic": {"type": "cbr1"}}, {"traffic": {"type": "none"}}])
        self.assertGreaterEqual(summary["stations"][0]["timely"], 6)

    def test_the_cap_counts_waking_and_short_gaps(self):
        for restricted in (True, False):
            summary = self.run_scenario(
                duration="2s", channel=FIXED, allocator={"type": "adaptive"}, groups="auto",
                restricted=restricted, maxAwake=0.2, device="esp32-c6",
                stations=[{"count": 2, "traffic": {"type": "saturated"} if not restricted
                           else {"type": "bv"}}])
            for station in summary["stations"]:
                # The run may hold one period more than its share.
                extra = summary["groups"][station["group"] - 1]["duration_s"] / 2
                self.assertLessEqual(station["awake_fraction"], 0.2 + extra)

    def test_a_cap_below_the_cost_of_beacons_is_refused(self):
        # 1.35 ms for each beacon of 102.4 ms are 1.3%.
        name = self.write("cap.json", {"groups": "auto", "maxAwake": 0.012, "device": "tgax",
                                       "stations": [{"traffic": {"type": "cbr1"}}]})
        self.assert_refused([name], "1.2%", "listen interval")

    def test_short_periods_leave_time_for_data_after_a_poll(self):
        scenario = dict(
            duration="0.5s", seed=99, radio={"band": "6GHz", "width": "80MHz"}, device="tgax",
            allocator={"type": "adaptive", "objective": "bursts"},
            groups=[{"interval": "1.024ms", "duration": "1.024ms"}], stations=[
                {"count": 3, "traffic": {"type": "bernoulli", "batch": 2, "probability": 0.2,
                                         "deadline": "100ms", "ac": "BK"}}])
        predicted = self.run_scenario("plan", **scenario)["predicted_pps"]
        self.assertGreater(self.run_scenario(**scenario)["timely_pps"], 0.9 * predicted)

    def test_no_figure_is_promised_for_fades_that_the_ap_cannot_foresee(self):
        scenario = dict(duration="1s", radio={"knowledge": "measured"}, groups="auto",
                        stations=[{"count": 3, "traffic": {"type": "bv", "rate": "4Mbps"}}])
        plan = self.run_scenario("plan", **scenario)
        self.assertIn("at most", self.get_note(plan, "would be timely"))
        self.get_note(plan, "too high for radio.knowledge=measured")
        summary = self.run_scenario(**scenario)
        self.assertNotIn("would be timely", "".join(summary["notes"]))
        self.get_note(summary, "cannot foresee its fades")

    def test_a_deadline_is_called_impossible_only_if_it_is_so_alone(self):
        plan = self.run_ok(str(ROOT / "scenarios/bursts.json"), "--set=duration=1s", command="plan")
        self.assertRegex(self.get_note(plan, "(camera)"), "cannot be met in this plan")
        # 200 packets take 19 ms at the highest MCS.
        plan = self.run_scenario(
            "plan", channel=FIXED, allocator={"type": "adaptive"}, groups="auto", stations=[
                {"traffic": {"type": "cbr", "bytes": 300000, "period": "50ms",
                             "deadline": "10ms"}}])
        share = re.search(r"(\d+)%( alone| of its packets would be timely;)",
                          self.get_note(plan, "even with the channel to itself"))
        self.assertTrue(30 <= int(share[1]) <= 53, share)


if __name__ == "__main__":
    unittest.main()
