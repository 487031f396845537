# SPDX-License-Identifier: GPL-2.0-only
"""twt inspect on 802.11be's triggers and links, and on several APs."""

import unittest
from typing import Iterable

import frames as f
import test_inspect
from frames import A, AP, B, OTHER_AP, Record

# Periods of 2,048 us from 10,240 us on, and from 20,480 us on
EARLY, LATE = (f.individual(0, start, 40960, 2048) for start in (10240, 20480))


class Triggers(test_inspect.InspectTest):
    def read(self, *triggers: bytes) -> list[tuple[str, ...]]:
        self.document = self.inspect(f.pack(enumerate(triggers, 1)))
        return [(row["width_mhz"], row["aid"], row["ru_tones"], row["ru"], row["mcs"])
                for row in self.triggers]

    def list_faults(self, users: Iterable[bytes], width: int, extension: int = 0) -> list[str]:
        self.read(f.eht_trigger(users, width, extension))
        return [row["detail"] for row in self.violations]

    def test_the_fields_of_an_eht_variant(self) -> None:
        users = [f.eht_user(1, 67), f.eht_user(2, 66, 1, 12), f.eht_user(3, 68, 2),
                 f.eht_user(4, 0, 1, 0)]
        self.assertEqual(self.read(f.eht_trigger(users, 3, 3), f.trigger([f.user(2007, 61)])), [
            ("320", "1", "996", "1", "13"), ("320", "2", "484", "4", "12"),
            ("320", "3", "1992", "2", "13"), ("320", "4", "26", "38", "0"),
            ("20", "2007", "242", "1", "5")])
        self.assertEqual(self.violations, [])
        # Both kinds of TB PPDU have a preamble of 40 us before their training fields.
        self.assertEqual(len({row["airtime_s"] for row in self.triggers}), 1)
        self.assertEqual([(row["aid"], row["grants"]) for row in self.document["stations"][1:]],
                         [(1, 1), (2, 1), (3, 1), (4, 1), (2007, 1)])

    def test_he_users_may_have_the_primary_160_mhz(self) -> None:
        users = [f.user(1, 68), f.eht_user(2, 68, 2), f.user(3, 70)]
        self.assertEqual(self.read(f.eht_trigger(users, 3, 2, he_in_primary=True)),
                         [("320", "1", "1992", "1", "5"), ("320", "2", "1992", "2", "13"),
                          ("320", "3", "", "", "5")])  # a value that only 802.11be has

    def test_each_size_has_its_values(self) -> None:
        values = (69, 70, 81, 82, 89, 90, 93, 94, 95, 96, 99, 100, 103, 104, 105, 106)
        self.assertEqual(
            [int(row[2]) for row in self.read(*(f.eht_trigger([f.eht_user(1, value)], 3, 2)
                                                for value in values))],
            [3984, 78, 78, 132, 132, 726, 726, 1480, 1480, 1722, 1722, 2476, 2476, 2988, 3472,
             3472])
        self.assertEqual(self.violations, [])

    def test_rus_that_do_not_fit(self) -> None:
        for ru, quarter, width, extension in ((18, 0, 2, 0), (107, 0, 3, 2), (61, 2, 3, 1),
                                              (69, 0, 3, 1), (90, 0, 1, 0), (94, 0, 2, 0),
                                              (104, 0, 3, 1), (73, 0, 0, 0)):
            self.assertEqual(len(self.list_faults([f.eht_user(1, ru, quarter)], width, extension)),
                             1, ru)

    def test_rus_that_overlap(self) -> None:
        # 106+26 has the central 26 tones, and the second 484+242 lacks the second 242.
        for pair, faults in (((82, 54), 0), ((82, 4), 1), ((82, 83), 1), ((70, 0), 0), ((70, 1), 1),
                             ((91, 62), 0), ((91, 61), 1), ((69, 67), 1)):
            users = [f.eht_user(aid, ru) for aid, ru in enumerate(pair, 1)]
            self.assertEqual(len(self.list_faults(users, 3, 2)), faults, pair)
        for stream, faults in ((1, 1), (2, 0)):
            users = [f.eht_user(1, 61), f.eht_user(2, 61, stream=stream)]
            self.assertEqual(len(self.list_faults(users, 0)), faults)

    def test_a_cut_special_field_is_noted(self) -> None:
        self.assertEqual(self.read(f.eht_trigger([])[:-3]), [])
        self.assertIn("not whole", " ".join(self.document["notes"]))

    def test_an_answer_is_no_intrusion(self) -> None:
        start = [(0, f.beacon(0, f.restricted((1, 1, 10240, 40960)))), (100, f.association(A, 1)),
                 (200, f.association(B, 2))]
        self.assertEqual(self.find_faults([
            *start, (10300, f.eht_trigger([f.eht_user(1, 61)])), (11100, f.data(A)),
            (12000, f.data(B))]), [12000])


class Links(test_inspect.InspectTest):
    def judge(self, link: bytes, *elements: bytes, more: Iterable[Record] = ()) -> list[int]:
        """With data in the early period, in the late one, and in neither."""
        return self.find_faults([
            (0, f.beacon(0, link)), (100, f.association(A, 1)),
            *((200 + i, f.setup(A, element)) for i, element in enumerate(elements)), *more,
            *((time, f.data(A)) for time in (11000, 21000, 31000))])

    def test_an_agreement_binds_on_its_own_links_only(self) -> None:
        here = f.multi_link(1)
        self.assertEqual(self.judge(here, f.for_links(EARLY, 0b110)), [21000, 31000])
        self.assertEqual(self.document["agreements"][0]["links"], [1, 2])
        self.assertEqual(self.document["networks"][0]["link"], 1)
        self.assertEqual(self.judge(here, f.for_links(EARLY, 0b101)), [])
        self.assertEqual(self.judge(here, EARLY), [21000, 31000])
        self.assertNotIn("links", self.document["agreements"][0])

    def test_a_membership_names_its_link_in_an_element_of_its_own(self) -> None:
        member = f.broadcast(1, 10240, 40960, 2048, membership=True)
        for bitmap, faults, schedules in ((1, [21000, 31000], 1), (2, [], 0)):
            self.assertEqual(self.judge(f.multi_link(0), member + bytes([255, 3, 133, bitmap, 0])),
                             faults)
            self.assertEqual(self.document["agreements"][0]["links"], [bitmap - 1])
            self.assertEqual(len(self.document["schedules"]), schedules)

    def test_each_link_has_its_own_flows(self) -> None:
        elements = f.for_links(EARLY, 1), f.for_links(LATE, 2)
        for frames in (elements, [b"".join(elements)]):
            self.assertEqual(self.judge(f.multi_link(0), *frames), [21000, 31000])
            self.assertEqual([(row["links"], row["until_s"], row["used_periods"])
                              for row in self.document["agreements"]],
                             [([0], None, 1), ([1], None, 0)])

    def test_an_unnamed_link_is_not_judged(self) -> None:
        self.assertEqual(self.judge(b"", f.for_links(EARLY, 1)), [])
        self.assertIn("could not be followed: 3", " ".join(self.document["notes"]))

    def test_a_period_may_be_agreed_over_another_link(self) -> None:
        for device, faults in ((bytes.fromhex("0200000000ff"), [31000]), (B, [21000, 31000])):
            other = [(300, f.beacon(300, f.multi_link(1, device), OTHER_AP)),
                     (400, f.setup(B, f.for_links(LATE, 1), OTHER_AP))]
            self.assertEqual(self.judge(f.multi_link(0), EARLY, more=other), faults)


class Neighbours(test_inspect.InspectTest):
    def test_their_schedules_are_no_groups_of_the_ap(self) -> None:
        element = f.restricted((1, 1, 10240, 40960), (31, 3, 20480, 40960), (31, 3, 30720, 40960))
        self.assertEqual(self.find_faults([
            (0, f.beacon(0, element)),
            (50, f.beacon(50, f.restricted((31, 1, 20480, 40960)), OTHER_AP)),
            (100, f.association(A, 1)), (5000, f.beacon(5000, element)),
            *((time, f.data(A)) for time in (11000, 21000, 31000))]), [11000])
        own, other = AP.hex(":"), OTHER_AP.hex(":")
        self.assertEqual([(row["bssid"], row["id"]) for row in self.document["schedules"]],
                         [(own, 1), (other, 31)])
        self.assertEqual([(row["bssid"], row["start_s"], row["duration_s"], row["last_seen_s"])
                          for row in self.document["neighbour_schedules"]],
                         [(own, 0.02048, 0.002048, 0.005), (own, 0.03072, 0.002048, 0.005)])
        self.assertIn("Neighbours' restricted schedules", self.done.stdout)

    def test_a_run_of_two_aps(self) -> None:
        summary = self.run_ok(self.write("s.json", {
            "duration": "200ms", "coordination": "restricted", "allocator": {"type": "adaptive"},
            "groups": [{"interval": "20.48ms", "duration": "3.072ms", "restricted": True}],
            "stations": [{"position": [2, 1], "traffic": {"type": "cbr1"}}],
            "aps": [{"position": [0, 0]}, {"position": [9, 0]}]}), "--pcap")
        found = self.inspect((self.out / "ap.pcap").read_bytes())
        macs = [ap["mac"] for ap in summary["aps"]]
        self.assertEqual({(row["bssid"], row["id"]) for row in found["schedules"]},
                         {(mac, 1) for mac in macs})
        for mac, group in zip(macs, reversed(summary["groups"])):
            last = [row for row in found["neighbour_schedules"] if row["bssid"] == mac][-1]
            self.assertEqual(round(1e6 * (last["start_s"] - group["first_start_s"])) % 20480, 0)


if __name__ == "__main__":
    unittest.main()
