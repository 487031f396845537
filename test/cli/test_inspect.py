# SPDX-License-Identifier: GPL-2.0-only
"""twt inspect, against a run's own files, tshark, and captures that are packed by hand."""

import json
import math
import random
import struct
import subprocess
import unittest
from typing import Any, Iterable

import frames as f
from frames import A, AP, B, Record
from support import ProgramTest, read_csv

LOSS = 70


class InspectTest(ProgramTest):
    def inspect(self, capture: bytes, *options: str) -> Any:
        """Returns inspection.json, and leaves the tables in self."""
        self.runs += 1
        out = self.folder / f"inspection{self.runs}"
        self.done = self.call("inspect", self.write("in.pcap", capture), f"--out={out}", *options)
        self.assertEqual(self.done.returncode, 0, self.done.stderr)
        self.triggers = read_csv(out / "triggers.csv")
        self.violations = read_csv(out / "violations.csv")
        document = json.loads((out / "inspection.json").read_text())
        self.assertEqual(document["violations"], len(self.violations))
        return document

    def find_faults(self, records: Iterable[Record], *options: str) -> list[int]:
        """The microseconds of the frames at fault."""
        self.document = self.inspect(f.pack(records), *options)
        return [int(row["time_s"].replace(".", "")) for row in self.violations]

    def capture_run(self, *settings: str) -> bytes:
        self.summary = self.run_ok("--pcap", "--trace", "--set=duration=500ms",
                                   *(f"--set={setting}" for setting in settings))
        return (self.out / "ap.pcap").read_bytes()

    def edit(self, capture: bytes, *options: str) -> bytes:
        return subprocess.run(["editcap", *options, "-", "-"], input=capture, check=True,
                              capture_output=True).stdout


class OurRuns(InspectTest):
    def check_run(self, *settings: str) -> None:
        found = self.inspect(self.capture_run(
            "grouping=round-robin", "channel.model=fixed", f"channel.loss={LOSS}dB", *settings))
        self.assertEqual((found["violations"], found["notes"], found["complete"]), (0, [], True))
        self.assertEqual(
            [(s["id"], s["start_s"], s["interval_s"], s["duration_s"]) for s in found["schedules"]],
            [(g["id"], g["first_start_s"], g["interval_s"], g["duration_s"])
             for g in self.summary["groups"]])
        stations = {station["id"]: station for station in self.summary["stations"]}
        self.assertEqual(sorted((each["station"], each["id"]) for each in found["agreements"]),
                         [(station["mac"], station["group"]) for station in stations.values()])
        grants = read_csv(self.out / "allocations.csv")
        self.assertGreater(len(grants), 50)
        self.assertEqual(
            sorted((row["station"], int(row["ru"]), row["ru_tones"], row["mcs"],
                    int(row["target_rssi_dbm"]) + LOSS, float(row["airtime_s"]))
                   for row in self.triggers if row["type"] == "Basic"),
            sorted((stations[int(row["station"])]["mac"], int(row["ru"]), row["ru_tones"],
                    row["mcs"], round(10 * math.log10(float(row["power_w"])) + 30),
                    float(row["airtime_s"])) for row in grants))
        self.assertEqual(found["networks"][0]["judged_frames"],
                         sum(station["data_frames"] for station in found["stations"]))

    def test_the_papers_radio(self) -> None:
        self.check_run()

    def test_a_wide_channel(self) -> None:
        self.check_run("radio.band=5GHz", "radio.width=160MHz", "radio.ru=484")

    def test_rus_of_mixed_sizes(self) -> None:
        self.check_run("allocator.type=adaptive", "radio.width=40MHz")
        self.assertGreater(len({row["ru_tones"] for row in self.triggers}), 1)

    def test_air_time_is_radiated_energy_over_power(self) -> None:
        found = self.inspect(self.capture_run("channel.model=fixed", "radio.maxPower=10mW",
                                              "radio.minPower=10mW"))
        heard = {station["mac"]: station for station in found["stations"]}
        for station in self.summary["stations"]:
            own = heard[station["mac"]]
            self.assertEqual(own["aid"], station["aid"])
            self.assertGreater(own["tb_airtime_s"], 0.004)
            self.assertAlmostEqual(own["tb_airtime_s"], station["average_power_w"] * 0.5 / 0.01,
                                   delta=1e-6)

    def test_air_time_under_edca_is_too(self) -> None:
        records = f.unpack(self.capture_run("channel.model=fixed", "access=edca-rts",
                                            "radio.maxPower=10mW"))
        start = 1e6 * self.summary["start_s"]
        found = self.inspect(f.pack((each for each in records if each[0] >= start), f.RADIOTAP))
        # The AP's capture lacks what collided, and what was on the air at the end.
        self.assertAlmostEqual(
            sum(station["airtime_s"] for station in found["stations"][1:]) * 0.01 / 0.5
            / sum(station["average_power_w"] for station in self.summary["stations"]), 0.99,
            delta=0.011)

    def test_other_formats_and_clocks(self) -> None:
        capture = self.capture_run()
        clean = self.inspect(capture)
        for kind in ("pcapng", "nsecpcap"):
            self.assertEqual(self.inspect(self.edit(capture, "-F", kind)), clean)
        shifted = self.inspect(self.edit(capture, "-t", "1700000000.123"))
        self.assertEqual((shifted["violations"], shifted["stations"]), (0, clean["stations"]))
        self.assertEqual(shifted["networks"], [{**clean["networks"][0], "clock": "estimated"}])

    def test_a_moved_frame_is_found(self) -> None:
        records = list(f.unpack(self.capture_run()))
        index = max(i for i, (_, content) in enumerate(records) if len(content) > 1500)
        records[index] = (records[index][0] + 12000, records[index][1])
        self.inspect(f.pack(records, f.RADIOTAP))
        self.assertEqual([(row["frame"], row["kind"]) for row in self.violations],
                         [(str(index + 1), "outside-period")])

    def test_a_capture_that_is_cut_short(self) -> None:
        capture = self.capture_run()
        frames = len(list(f.unpack(capture)))
        for whole in (capture, self.edit(capture, "-F", "pcapng")):
            found = self.inspect(whole[:-10])
            self.assertEqual((found["complete"], found["frames"]), (False, frames - 1))
            self.assertIn(f"cut short after frame {frames - 1}", self.done.stderr)
        notes = self.inspect(self.edit(capture, "-s", "60"))["notes"]
        self.assertIn("cut short by the snapshot length", " ".join(notes))

    def test_damaged_frames_never_break_the_results(self) -> None:
        records = [(time, content[:300]) for time, content in f.unpack(self.capture_run())]
        records += [(0, f.radiotap(0, b"") + frame) for frame in 30 * (
            f.setup(A, f.individual(1, 5000, 20000, 1024)), f.teardown(A, AP, 1), f.data(A),
            f.information(1, bytes([9, 9, 9, 0])), f.data(A), f.beacon(0, f.tim(b"\xff", 9)))]
        for seed in range(4):
            draw = random.Random(seed)
            changed = []
            for time, content in records * 4:
                bytes_ = bytearray(content[:draw.choice((None, None, draw.randrange(300)))])
                for _ in range(draw.randrange(4) if bytes_ else 0):
                    bytes_[draw.randrange(len(bytes_))] = draw.choice((0, 255, draw.randrange(256)))
                changed.append((time, bytes(bytes_)))
            found = self.inspect(f.pack(changed, f.RADIOTAP))
            self.assertEqual((found["frames"], self.done.stderr), (len(changed), ""))
            self.assertLessEqual(sum(each["frames"] for each in found["stations"]), len(changed))
            for station in found["stations"]:
                self.assertLessEqual(station["tb_ppdus"] + station["untimed"], station["frames"])
            self.assertTrue(self.done.stdout.replace("\n", "").isprintable())


# Periods of 2.048 ms every 20 ms, from 102.4 ms and from 112.64 ms
FIRST = f.broadcast(1, 102400, 20000, 2048, membership=True)
SECOND = f.broadcast(2, 112640, 20000, 2048, membership=True)
JOINED = [(0, f.beacon(0)), (500, f.ack(A)), (1000, f.setup(A, FIRST)), (1100, f.ack())]


def send(*times: int, station: bytes = A) -> list[Record]:
    return [(time, f.data(station)) for time in times]


class Agreements(InspectTest):
    def test_the_edges_of_a_period(self) -> None:
        records = JOINED + send(102390, 102400, 104448, 104460, 122400)
        self.assertEqual(self.find_faults(records), [102390, 104460])
        self.assertEqual(self.find_faults(records, "--tolerance=11 us"), [104460])

    def test_who_is_free(self) -> None:
        self.assertEqual(self.find_faults(
            JOINED + [(110000, f.data(A, null=True)), (110001, f.data(A, ap=f.OTHER_AP))]
            + send(110002, station=B) + send(110003)), [110003])
        for ending in (f.teardown(A, AP, 0x61), f.teardown(A, AP, 0x80),
                       f.management(0, A, AP, AP, bytes(4)),
                       f.management(12, AP, f.ALL, AP, b"12")):
            self.assertEqual(self.find_faults(JOINED + [(2000, ending)] + send(110000)), [])
            self.assertEqual(self.document["agreements"][0]["until_s"], 0.002)

    def test_only_an_accept_that_was_heard_binds(self) -> None:
        self.assertEqual(self.find_faults(JOINED[:3] + send(110000)), [])
        dictate = f.broadcast(1, 102400, 20000, 2048, True, f.DICTATE)
        self.assertEqual(self.find_faults(
            JOINED[:2] + [(1000, f.setup(A, dictate)), (1100, f.ack())] + send(110000)), [])
        self.assertEqual(self.find_faults(JOINED[:3] + JOINED[2:] + send(110000)), [110000])
        self.assertEqual(len(self.document["agreements"]), 1)

    def test_a_station_that_moves_belongs_to_both_in_between(self) -> None:
        self.assertEqual(self.find_faults(
            JOINED + send(113000) + [(123000, f.setup(A, SECOND)), (123100, f.ack())]
            + send(133000, 143000) + [(143500, f.teardown(AP, A, 0x61)), (143600, f.ack())]
            + send(153000, 163000)), [113000, 163000])
        self.assertEqual([(each["id"], each["from_s"], each["until_s"])
                          for each in self.document["agreements"]],
                         [(1, 0.001, 0.1435), (2, 0.123, None)])

    def test_individual_agreements(self) -> None:
        element = f.individual(3, 100123, 50000, 1024)
        for accept in (f.setup(A, element), f.association(A, 7, element)):
            self.assertEqual(self.find_faults(
                [(0, f.beacon(0)), (1000, accept)] + send(100123, 150100, 201147, 201200)
                + [(202000, f.teardown(A, AP, 3))] + send(210000)), [150100, 201200])
            self.assertEqual(self.document["agreements"], [{
                "bssid": AP.hex(":"), "station": A.hex(":"), "kind": "individual", "id": 3,
                "start_s": 0.100123, "interval_s": 0.05, "duration_s": 0.001024, "trigger": False,
                "announced": True, "restricted": False, "from_s": 0.001, "until_s": 0.202,
                "acked": True, "uplink_tids": None, "downlink_tids": None, "used_periods": 2}])

    def test_what_cannot_be_followed_is_said_and_not_blamed(self) -> None:
        explicit = f.setup(A, f.individual(3, 100123, 50000, 1024, implicit=False))
        information = f.management(13, A, AP, AP, bytes([22, 11, 0]))
        for records in ([(0, f.beacon(0)), (1000, explicit)], JOINED + [(2000, information)],
                        JOINED[1:]):
            self.assertEqual(self.find_faults(records + send(110000)), [])
            self.assertIn("not judged", " ".join(self.document["notes"]))

    def test_two_networks_on_clocks_of_their_own(self) -> None:
        epoch, tsf = 1_700_000_000_000_000, 3 * 2 ** 26 - 2048  # the field is about to wrap
        records = [
            (0, f.beacon(tsf)), (10, f.beacon(7_000_000, ap=f.OTHER_AP, ssid=b"\x1b[2J<b>")),
            (1000, f.setup(A, f.broadcast(1, tsf + 10240, 50000, 4096, True))),
            (2000, f.setup(B, f.individual(0, 7_030_000, 50000, 4096), f.OTHER_AP))]
        for time in (12000, 32000, 62000, 82000):
            records += [(time, f.data(A)), (time + 1, f.data(B, ap=f.OTHER_AP))]
        faults = self.find_faults((epoch + time, frame) for time, frame in records)
        self.assertEqual([time - epoch for time in faults], [12001, 32000, 62001, 82000])
        self.assertEqual(self.document["schedules"][0]["start_s"], (tsf + 10240) / 1e6)
        self.assertNotIn("\x1b", self.done.stdout)

    def test_beacons_may_move_a_schedule_or_leave_it_out(self) -> None:
        self.assertEqual(self.find_faults(
            JOINED + [(102400, f.beacon(102400))] + send(123000, 133000)
            + [(204800, f.beacon(204800, f.broadcast(1, 215040, 20000, 2048)))]
            + send(236000, 240000)), [133000, 240000])
        self.assertEqual([each["start_s"] for each in self.document["schedules"]],
                         [0.1024, 0.21504])


# Flow 0 has periods of 1.024 ms every 50 ms from 100 ms, and flow 5 every 200 ms from 120 ms.
ONE_FLOW = [(0, f.beacon(0)), (100, f.association(A, 1)), (200, f.ack()),
            (1000, f.setup(A, f.individual(0, 100000, 50000, 1024))), (1100, f.ack())]
TWO_FLOWS = ONE_FLOW + [(2000, f.setup(A, f.individual(5, 120000, 200000, 1024, exponent=2))),
                        (2100, f.ack())]


def tell(time: int, flow: int, start: int = 0, octets: int = 8) -> list[Record]:
    """The station's TWT Information frame, which has no Next TWT if there is no start."""
    return [(time, f.information(flow, start.to_bytes(8, "little")[:octets] if start else b""))]


class IndividualAgreements(InspectTest):
    def list_rows(self, table: str, *columns: str) -> list[tuple[Any, ...]]:
        return [tuple(row[column] for column in columns) for row in self.document[table]]

    def test_a_frame_in_any_flows_period_is_in_order(self) -> None:
        records = ONE_FLOW[:3]
        for flow in range(8):
            records += [(1000 + flow, f.setup(A, f.individual(flow, 100000 + 5000 * flow, 50000,
                                                              1024))), (1000 + flow, f.ack())]
        times = range(150500, 200000, 2500)
        self.assertEqual(self.find_faults(records + send(*times)),
                         [time for time in times if time % 5000 != 500 or time > 186000])

    def test_one_flow_is_torn_down_and_one_is_replaced(self) -> None:
        self.assertEqual(self.find_faults(
            TWO_FLOWS + send(100500, 120500) + [(130000, f.teardown(A, AP, 0))]
            + send(150500, 320500)
            + [(321000, f.setup(A, f.individual(5, 600000, 100000, 1024))), (321100, f.ack())]
            + send(450000, 600500, 700500, 720500)), [150500, 720500])
        self.assertEqual(self.list_rows("agreements", "id", "until_s", "used_periods"),
                         [(0, 0.13, 1), (5, 0.321, 2), (5, None, 2)])
        self.assertIn("suspended or changing: 1", " ".join(self.document["notes"]))

    def test_a_suspended_station_is_free_until_it_resumes(self) -> None:
        self.assertEqual(self.find_faults(
            ONE_FLOW + send(110000) + tell(111000, 0) + send(112000, 270000)
            + tell(280000, 0, 400000) + send(310000, 400500, 410000)), [110000, 410000])
        self.assertEqual(
            self.list_rows("information", "time_s", "sender", "id", "action", "next_s"),
            [(0.111, "station", 0, "suspend", None), (0.28, "station", 0, "resume", 0.4)])
        self.assertEqual(self.document["notes"][0], "Data frames not judged, since their "
                         "station's agreements were suspended or changing: 3")
        self.assertIn("TWT Information frames", self.done.stdout)

    def test_its_other_flow_still_binds_it(self) -> None:
        self.assertEqual(self.find_faults(
            TWO_FLOWS + tell(111000, 0) + send(120500, 150500) + tell(151000, 0, 410000)
            + send(360500, 410500)), [150500, 360500])

    def test_a_next_twt_of_each_size_moves_the_periods(self) -> None:
        base = 2 ** 48 - 120000  # the low 32 and 48 bits are about to wrap
        for octets in (4, 6, 8):
            records = [(0, f.beacon(base)),
                       (1000, f.setup(A, f.individual(0, base + 100000, 50000, 1024)))]
            self.assertEqual(self.find_faults(
                records + tell(100500, 0, base + 170000, octets) + send(170500, 200500, 220500)),
                [200500])
            self.assertEqual(self.list_rows("information", "action", "next_s"),
                             [("move", (base + 170000) / 1e6)])

    def test_a_short_next_twt_that_has_just_passed_or_has_no_clock(self) -> None:
        self.assertEqual(self.find_faults(
            ONE_FLOW + tell(170100, 0, 170000, 4) + send(200500, 220500)), [200500])
        self.assertEqual(self.find_faults(
            ONE_FLOW[1:] + tell(2000, 0, 170000, 4) + [(3000, f.beacon(3000))] + send(210000)), [])
        self.assertEqual(self.list_rows("information", "action", "next_s"), [("move", None)])

    def test_all_twt_leaves_each_flow_its_own_times(self) -> None:
        self.assertEqual(self.find_faults(
            TWO_FLOWS + tell(111000, f.ALL_TWT) + send(140000) + tell(141000, f.ALL_TWT, 310000)
            + send(240000, 310500, 320500, 350500)), [310500])
        self.assertEqual(self.list_rows("information", "id", "all", "action"),
                         [(None, True, "suspend"), (None, True, "resume")])

    def test_the_aps_frame_binds_once_it_is_acknowledged(self) -> None:
        move = f.information(0, struct.pack("<Q", 170000), AP, A)
        self.assertEqual(self.find_faults(
            ONE_FLOW + [(100500, move)] + send(200500, 220500, 230000)
            + [(250500, f.flag(move, f.RETRY)), (250600, f.ack())] + send(270500, 300500)),
            [230000, 300500])
        self.assertEqual(self.list_rows("information", "sender", "tries"), [("ap", 2)])

    def test_the_same_terms_again_end_a_suspension(self) -> None:
        self.assertEqual(self.find_faults(
            ONE_FLOW + tell(111000, 0) + [(time + 200000, frame) for time, frame in ONE_FLOW[3:]]
            + send(250500, 260000)), [260000])

    def test_the_same_periods_from_a_later_first_one(self) -> None:
        later = [(101000, f.setup(A, f.individual(0, 300000, 50000, 1024))), (101100, f.ack())]
        self.assertEqual(self.find_faults(ONE_FLOW + later + send(210000, 310000)), [310000])
        self.assertEqual(len(self.document["agreements"]), 1)

    def test_an_interval_of_hours_with_periods_that_are_slept_through(self) -> None:
        interval = 54932 << 17  # two hours
        records = ONE_FLOW[:3] + [
            (1000, f.setup(A, f.individual(0, interval, interval, 1024, exponent=17))),
            (1100, f.ack()), (interval + 100, f.ps_poll(A, 1)), (interval + 900, f.data(A)),
            (5 * interval + 100, f.data(A, null=True))]
        self.assertEqual(self.find_faults(
            records + send(12 * interval + 1024, 12 * interval + 1100)), [12 * interval + 1100])
        self.assertEqual(self.list_rows("agreements", "interval_s", "used_periods"),
                         [(7200.047104, 3)])

    def test_each_flow_has_a_dialog_of_its_own(self) -> None:
        def ask(flow: int) -> bytes:
            element = f.individual(flow, 0, 50000, 1024, command=f.SUGGEST)
            return f.management(13, A, AP, AP, bytes([22, 6, 10 + flow]) + element)

        def answer(flow: int, command: int, token: int) -> bytes:
            element = f.individual(flow, 0, 50000, 1024, command=command)
            return f.management(13, AP, A, AP, bytes([22, 6, token]) + element)
        self.find_faults(enumerate([
            ask(0), ask(1), ask(2), ask(3), ask(2), answer(0, f.REJECT, 10),
            answer(1, f.ACCEPT, 11), answer(6, f.ACCEPT, 13), answer(7, f.ACCEPT, 0)]))
        self.assertEqual(self.list_rows("failed_setups", "id", "tries", "answer"),
                         [(0, 1, "Reject"), (2, 2, None)])

    def test_as_many_stations_as_there_are_aids(self) -> None:
        stations = {aid: bytes([2, 0, 0, 1]) + aid.to_bytes(2, "big") for aid in range(1, 2008)}
        records = [(0, f.beacon(0))] + [
            (aid, f.association(station, aid, f.individual(0, 2000 * aid, 4096000, 1024, True, 7)))
            for aid, station in stations.items()]
        for aid, station in stations.items():
            records += send(4096000 + 2000 * aid + (1500 if aid == 1999 else 500), station=station)
        self.assertEqual(self.find_faults(records), [4096000 + 2000 * 1999 + 1500])

    def test_a_run_against_its_summary(self) -> None:
        traffic = {"type": "cbr", "bytes": 100, "period": "300ms", "deadline": "1s"}
        terms: dict[str, Any] = {"interval": "50ms", "duration": "3ms"}
        self.document = self.inspect(self.capture_run(
            "duration=2s", "channel.model=fixed", "groups=[]", "stations=" + json.dumps([
                {"count": 2, "traffic": traffic, "agreements": agreements} for agreements in (
                    [terms, {**terms, "interval": "100ms", "trigger": True}],
                    [{**terms, "announced": True}], [{**terms, "interval": "7200s"}])])))
        self.assertEqual((self.document["violations"], self.document["failed_setups"]), (0, []))
        self.assertEqual(
            sorted(self.list_rows("agreements", "station", "id", "start_s", "interval_s",
                                  "duration_s", "trigger", "announced")),
            [(station["mac"], *agreement.values()) for station in self.summary["stations"]
             for agreement in station["agreements"]])
        used = {row["station"]: row["used_periods"] for row in self.document["agreements"]}
        for station in self.summary["stations"][2:4]:  # each packet has a period to itself
            self.assertEqual(used[station["mac"]], station["timely"])


class PowerSave(InspectTest):
    def test_modes_by_hand(self) -> None:
        def saving(frame: bytes) -> bytes:
            return f.flag(frame, f.POWER_MANAGEMENT)
        null = f.data(A, null=True)
        held = f.flag(struct.pack("<HH", 0x0288, 0) + A + AP + AP + bytes(4), f.MORE_DATA)
        block_ack = struct.pack("<HH", 0x94, 0) + AP + A + bytes(12)
        found = self.inspect(f.pack([
            (0, f.association(A, 1)), (1000, saving(null)), (2000, f.ps_poll(A, 1)), (2100, held),
            (2200, block_ack), (4000, null), (5000, saving(f.data(A))), (6000, saving(f.data(B))),
            (7000, f.management(10, A, AP, AP, b"12")), (9000, f.beacon(9000))]))
        self.assertEqual(found["power_save"], [
            {"bssid": AP.hex(":"), "station": A.hex(":"), "aid": 1, "mode": None,
             "mode_changes": 3, "power_save_s": 0.005, "pm_frames": 3, "null_frames": 2,
             "ps_polls": 1, "tim_beacons": 0, "more_data_frames": 1},
            {"bssid": AP.hex(":"), "station": B.hex(":"), "aid": None, "mode": "power-save",
             "mode_changes": 0, "power_save_s": 0.003, "pm_frames": 1, "null_frames": 0,
             "ps_polls": 0, "tim_beacons": 0, "more_data_frames": 0}])
        self.assertIsNone(found["networks"][0]["dtim_period"])

    def test_tims_by_hand(self) -> None:
        both = f.beacon(0, f.tim(b"\x02\x10", offset=2))  # AIDs 33 and 44
        found = self.inspect(f.pack(enumerate([
            both, f.association(A, 33), both, f.ps_poll(B, 44), both,
            f.beacon(0, f.tim(b"\x01", group=True)), f.beacon(0, f.tim(b"\x80", offset=125)),
            f.beacon(0, bytes([5, 2, 0, 1])), both[:-1]])))
        # Another station may have had AID 33 before the association.
        self.assertEqual([(row["station"], row["aid"], row["tim_beacons"])
                          for row in found["power_save"]],
                         [(A.hex(":"), 33, 2), (B.hex(":"), 44, 3), (None, 33, 1), (None, 2007, 1)])
        self.assertEqual((found["networks"][0]["dtim_period"],
                          found["networks"][0]["group_beacons"]), (3, 1))

    def test_runs_against_tshark(self) -> None:
        def read(display_filter: str, field: str) -> list[str]:
            return subprocess.run(
                ["tshark", "-r", self.folder / "in.pcap", "-Y", display_filter, "-Tfields",
                 "-Eaggregator=/s", f"-e{field}"], check=True, capture_output=True,
                text=True).stdout.split()
        traffic = {"type": "cbr", "bytes": 3000, "packetSize": 1000, "period": "400ms",
                   "deadline": "1s", "direction": "downlink"}
        for mode in ("true", "dynamic", "uapsd"):
            found = self.inspect(self.capture_run(
                "duration=1s", "channel.model=fixed", "access=edca", f"powerSave={mode}",
                "stations=" + json.dumps([{"count": 18, "traffic": traffic}])))
            saving, more = read("wlan.fc.pwrmgt == 1", "wlan.ta"), read("wlan.fc.moredata == 1",
                                                                        "wlan.ra")
            named = [int(aid, 0) for aid in read("wlan.tim.aid", "wlan.tim.aid")]
            self.assertIn(18, named)
            self.assertEqual(
                [(row["station"], row["pm_frames"], row["more_data_frames"], row["tim_beacons"])
                 for row in found["power_save"]],
                [(each["mac"], saving.count(each["mac"]), more.count(each["mac"]),
                  named.count(each["aid"])) for each in self.summary["stations"]])
            self.assertEqual({row["mode_changes"] > 1 for row in found["power_save"]},
                             {mode == "dynamic"})


class TriggersAndAirTime(InspectTest):
    def test_overlap_against_the_standards_subcarriers(self) -> None:
        # IEEE 802.11ax-2021, Table 27-7: the RUs of 20 MHz, by their value in B13 to B19
        tones = {0: (-121, -96), 1: (-95, -70), 2: (-68, -43), 3: (-42, -17), 4: (-16, 16),
                 5: (17, 42), 6: (43, 68), 7: (70, 95), 8: (96, 121), 37: (-121, -70),
                 38: (-68, -17), 39: (17, 68), 40: (70, 121), 53: (-122, -17), 54: (17, 122),
                 61: (-122, 122)}
        pairs = [(a, b) for a in tones for b in tones]
        self.assertEqual(
            self.find_faults((i, f.trigger([f.user(1, a), f.user(2, b)]))
                             for i, (a, b) in enumerate(pairs)),
            [i for i, (a, b) in enumerate(pairs)
             if tones[a][0] <= tones[b][1] and tones[b][0] <= tones[a][1]])

    def test_wide_channels_mimo_and_missing_rus(self) -> None:
        self.assertEqual(self.find_faults(enumerate([
            f.trigger([f.user(1, 61), f.user(2, 61, stream=1)]),
            f.trigger([f.user(1, 65), f.user(2, 18), f.user(3, 66)], width=2),
            f.trigger([f.user(1, 67), f.user(2, 67, secondary=True)], width=3),
            f.trigger([f.user(1, 61)[:5], f.user(2, 61)[:5]], kind=3),
            f.trigger([f.user(1, 63), f.user(2, 19)], width=2),
            f.trigger([f.user(1, 68, secondary=True), f.user(2, 0)], width=3),
            f.trigger([f.user(1, 9)]), f.trigger([f.user(1, 100)])])), [4, 5, 6, 7])
        self.assertEqual([row["kind"] for row in self.violations],
                         2 * ["overlapping-rus"] + 2 * ["invalid-ru"])

    def test_a_triggers_fields_and_its_answers(self) -> None:
        asked = f.trigger([f.user(7, 53), f.user(8, 39, target=127), b"\xff" * 9])
        self.find_faults([(0, f.association(A, 7)), (10, f.association(B, 8)), (1000, asked)]
                         + send(1900, 1900), "--triggers")
        # L_LENGTH 589 holds 48 us of preamble and 53 symbols of 14.4 us.
        self.assertEqual(self.done.stdout.splitlines()[1:], [
            f"3,0.001000,{AP.hex(':')},Basic,false,20,0.0008112,17,{user}" for user in (
                f"7,{A.hex(':')},1,106,5,-60", f"8,{B.hex(':')},3,52,5,max")])
        self.assertEqual([(each["granted_s"], each["airtime_s"], each["tb_ppdus"])
                          for each in self.document["stations"][1:]],
                         [(0.0008112, 0.0008112, 1), (0.0008112, 0, 0)])

    def test_single_user_ppdus_against_tshark(self) -> None:
        headers = [f.radiotap(0b1110, struct.pack("<BBHH", 0x10, rate, 5180, 0x140))
                   for rate in (12, 48, 108)]
        headers += [f.radiotap(0b1110, struct.pack("<BBHH", flags, rate, 2412, 0xa0))
                    for flags, rate in ((0x10, 2), (0x12, 22))]
        headers += [f.radiotap(0x8000a, struct.pack("<BxHHB", 0x10, 5180, 0x140, 0x7f) + ht)
                    for ht in (b"\0\0", b"\0\7", b"\1\x0f")]
        found = self.inspect(f.pack(
            ((i, header + f.data(bytes([2, 0, 0, 0, 1, i]), 1000) + bytes(4))
             for i, header in enumerate(headers)), f.RADIOTAP))
        expected = subprocess.run(["tshark", "-r", self.folder / "in.pcap", "-Tfields",
                                   "-ewlan_radio.duration"], check=True, capture_output=True).stdout
        self.assertEqual([round(1e6 * each["airtime_s"]) for each in found["stations"]],
                         list(map(int, expected.split())))

    def test_aggregates_by_hand(self) -> None:
        def aggregate(present: int, fields: bytes, station: bytes) -> list[Record]:
            header = f.radiotap(1 << 20 | present, struct.pack("<II", 5, 0) + fields)
            return 2 * [(0, header + f.data(station, 1002))]
        found = self.inspect(f.pack(
            aggregate(1 << 21, struct.pack("<HBBB7x", 0x44, 0, 4, 0x41), A)
            + aggregate(1 << 23, struct.pack("<6H", 0x4020, 2, 0x700, 0, 0x80, 1), B), f.RADIOTAP))
        # 2,014 bytes: VHT MCS 4 at 80 MHz has 702 bits a symbol, and HE MCS 7 at 20 MHz 1,170.
        self.assertEqual([round(1e6 * each["airtime_s"], 1) for each in found["stations"]],
                         [40 + 23 * 4, round(36 + 7.2 + 14 * 13.6, 1)])


class LateCaptures(InspectTest):
    def count_grants(self, records: Iterable[Record], link_type: int = f.PLAIN) -> list[Any]:
        self.document = self.inspect(f.pack(records, link_type))
        return [(each["aid"], each["mac"] and bytes.fromhex(each["mac"].replace(":", "")),
                 each["grants"]) for each in self.document["stations"] if each["aid"]]

    def test_grants_are_counted_by_aid(self) -> None:
        # AIDs 0 and 2045 offer random access, and 2046 leaves an RU empty.
        asked = f.trigger(f.user(aid, ru) for ru, aid in enumerate((1, 2, 3, 4, 0, 2045, 2046)))
        self.assertEqual(self.count_grants(enumerate(3 * [asked])),
                         [(aid, None, 3) for aid in (1, 2, 3, 4)])
        last = self.document["stations"][-1]
        self.assertEqual((last["bssid"], last["granted_s"], last["airtime_s"]),
                         (AP.hex(":"), 0.0024336, None))  # 3 times 811.2 us
        self.assertIn("whose it was: 12", " ".join(self.document["notes"]))

    def test_frames_that_show_whose_an_aid_is(self) -> None:
        asked = f.trigger([f.user(7, 53), f.user(8, 54)])
        poll = struct.pack("<HH", 0xa4, 0xc007) + AP + A
        block_ack = struct.pack("<HH", 0x94, 0) + A + AP + struct.pack("<HH", 11 << 1, 0x807)
        for frame, grants in ((poll, 2), (block_ack, 2),
                              (f.trigger([f.user(7, 61)]).replace(f.ALL, A, 1), 3)):
            self.assertEqual(self.count_grants(enumerate([asked, frame, asked])),
                             [(7, A, grants), (8, None, 2)])
        # Another station may have had the AID before.
        self.assertEqual(self.count_grants(enumerate([asked, f.association(A, 7), asked])),
                         [(7, A, 1), (7, None, 1), (8, None, 2)])

    def test_an_answer_that_two_may_have_sent_names_neither(self) -> None:
        answer = f.radiotap(1 << 23, struct.pack("<6H", 3, 0, 0, 0, 0, 0)) + f.data(A)
        for aids, expected in (((7,), [(7, A, 1)]), ((7, 0), [(7, None, 1)]),
                               ((7, 8), [(7, None, 1), (8, None, 1)])):
            asked = f.radiotap(0, b"") + f.trigger(map(f.user, aids, (53, 54)))
            self.assertEqual(self.count_grants(enumerate([asked, answer]), f.RADIOTAP), expected)

    def test_a_run_against_its_summary_and_tshark(self) -> None:
        for settings in ((), ("allocator.type=adaptive", "radio.band=5GHz", "radio.width=160MHz")):
            records = f.unpack(self.capture_run("channel.model=fixed", *settings))
            start = 1e6 * (self.summary["start_s"] + 0.1)
            found = self.count_grants((each for each in records if each[0] > start), f.RADIOTAP)
            named = subprocess.run(
                ["tshark", "-r", self.folder / "in.pcap", "-Tfields", "-Eaggregator=/s",
                 "-ewlan.trigger.he.user_info.aid12"], check=True, capture_output=True).stdout
            aids = [int(word, 0) for word in named.split()]
            self.assertEqual(found, [
                (each["aid"], bytes.fromhex(each["mac"].replace(":", "")), aids.count(each["aid"]))
                for each in self.summary["stations"]])

    def test_agreements_from_before_the_capture_are_not_blamed(self) -> None:
        announced = [(2000, f.beacon(2000, f.broadcast(2, 112640, 20000, 2048)))]
        associated = [(0, f.association(A, 1))]
        left = [(3000, f.teardown(A, AP, 0x62))]
        cases: list[tuple[list[Record], list[int]]] = [
            (JOINED + announced, [118000]), (JOINED + announced + left, [113000, 118000]),
            (associated + JOINED + announced, [113000, 118000]),
            (send(0) + JOINED, []), (associated + send(0) + JOINED, [113000, 118000])]
        for records, faults in cases:
            self.assertEqual(self.find_faults(records + send(113000, 118000)), faults)
            self.assertEqual(f"before the capture: {2 - len(faults)}" in self.done.stdout,
                             len(faults) < 2)


class Input(InspectTest):
    def test_refusals(self) -> None:
        for content, words in ((b"", "not a pcap"), (b"station,burst\n" * 9, "not a pcap"),
                               (f.pack([], 1), "Ethernet")):
            self.write("x", content)
            self.assert_call_refused(["inspect", "x", "--out=new"], "x:", words)
        self.write("x", f.pack([]))
        for arguments, words in (("missing", "No such file"), (".", "directory"), ("", "capture"),
                                 ("x --tolerance=5", "unit"), ("x --what", "--what")):
            self.assert_call_refused(["inspect", *arguments.split(), "--out=new"], words)

    def test_earlier_results_are_kept(self) -> None:
        for records in (JOINED, JOINED[:1]):
            done = self.call("inspect", self.write("x", f.pack(records)), "--out=out")
        self.assertIn("earlier-1", done.stderr)
        kept = json.loads((self.folder / "out/earlier-1/inspection.json").read_text())
        self.assertEqual(kept["frames"], len(JOINED))


if __name__ == "__main__":
    unittest.main()
