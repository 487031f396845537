# SPDX-License-Identifier: GPL-2.0-only
"""Our TWT and power save frames as Wireshark 4.4 reads them. Run by ./twt check dissect."""

import itertools
import json
import subprocess
import unittest
from pathlib import Path

from support import PROGRAM, ROOT, ProgramTest

REQUEST, DEMAND, ACCEPT, DICTATE = 0, 2, 4, 6
# Wireshark cannot follow the radiotap header that ns-3 writes for an HE MU PPDU, and flags it.
FAULTS = ("(_ws.malformed || _ws.expert.severity >= warning)"
          " && !(radiotap.present.he_mu == 1 && radiotap.data_past_header)")

BEACON, DATA = "wlan.fc.type_subtype == 8", "wlan.fc.type == 2"
# No scenario suspends an agreement or sends to a group address, so this script does.
SCRIPT = r"""
#include "ns3/applications-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/twt-helper.h"
#include "ns3/twt-mac-helper.h"
using namespace ns3;
int main()
{
    NodeContainer nodes(2);
    MobilityHelper().Install(nodes);
    SpectrumWifiPhyHelper phy;
    phy.SetChannel(CreateObject<MultiModelSpectrumChannel>());
    phy.SetPcapDataLinkType(WifiPhyHelper::DLT_IEEE802_11_RADIO);
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211ax);
    TwtMacHelper mac;
    mac.SetDtimPeriod(3);
    mac.SetType("ns3::ApWifiMac");
    const auto ap = wifi.Install(phy, mac, nodes.Get(0)).Get(0);
    mac.SetType("ns3::StaWifiMac");
    const auto stations = wifi.Install(phy, mac, nodes.Get(1));
    phy.EnablePcap("ap.pcap", ap, true, true);
    InternetStackHelper().Install(nodes);
    const auto addresses = Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign({ap, stations});
    TwtHelper twt;
    twt.SetAttribute("Broadcast", BooleanValue(false));
    twt.Install(ap, stations);
    const auto station = TwtHelper::GetStationManager(stations.Get(0));
    for (uint8_t flow : {0, 5})
    {
        const TwtGroup periods{MilliSeconds(530 + 4 * flow), MilliSeconds(100), MilliSeconds(4)};
        station->RequestIndividual({periods, true, flow, false});
    }
    UdpServerHelper(9).Install(nodes.Get(0));
    UdpClientHelper client(addresses.GetAddress(0), 9);
    client.SetAttribute("MaxPackets", UintegerValue(1000));
    client.SetAttribute("Interval", TimeValue(MilliSeconds(10)));
    client.Install(nodes.Get(1)).Start(Seconds(0.6));
    for (int i = 0; i < 3; ++i)
    {
        Simulator::Schedule(Seconds(1), [&] {
            ap->Send(Create<Packet>(100), ap->GetBroadcast(), 0x88b5);
        });
    }
    Simulator::Schedule(Seconds(1.5), [&] { station->Suspend(5); });
    Simulator::Schedule(Seconds(2), [&] { station->Suspend(0); });
    Simulator::Schedule(Seconds(2.5), [&] { station->Resume(5); });
    Simulator::Schedule(Seconds(3), [&] { station->MoveNextPeriod(5, MicroSeconds(3077123)); });
    Simulator::Schedule(Seconds(3.5), [&] { station->TeardownFlow(0); });
    Simulator::Stop(Seconds(4));
    Simulator::Run();
    Simulator::Destroy();
}
"""


def read_numbers(frame, name):
    """A flag counts as 0 or 1."""
    return [int({"False": "0", "True": "1"}.get(text, text), 0) for text in frame.get(name, [])]


def read_number(frame, name):
    return next(iter(read_numbers(frame, name)), None)


def is_uplink(frame):
    return read_number(frame, "wlan.fc.ds") == 1


def read_time(frame):
    return float(frame["frame.time_epoch"][0])


def read_sets(frame):
    """Each broadcast set as its command, ID, start, interval and duration; times in us."""
    names = ("setup_cmd", "bcast_twt_info.broadcast_twt_id", "target_wake_time",
             "wake_interval_mantissa", "wake_interval_exp", "nom_min_twt_wake_duration")
    unit = 1024 if frame["wlan.twt.wake_duration_unit"] == ["True"] else 256
    for texts in zip(*(frame[f"wlan.twt.{name}"] for name in names)):
        command, group, step, mantissa, exponent, units = (int(text, 0) for text in texts)
        yield command, group, step * 1024, mantissa << exponent, units * unit


class DissectTest(ProgramTest):
    def dissect(self, display_filter):
        return json.loads(subprocess.check_output(
            ["node", Path(__file__).with_name("dissect.js"), self.out / "ap.pcap", display_filter]))


class Dissection(DissectTest):
    def check_sets(self, summary, frame):
        for _, group, start, interval, duration in read_sets(frame):
            agreed = {key: round(value * 1e6)
                      for key, value in summary["groups"][group - 1].items()}
            self.assertEqual((interval, duration), (agreed["interval_s"], agreed["duration_s"]))
            self.assertEqual((start - agreed["first_start_s"]) % interval, 0)

    def check(self, *settings):
        summary = self.run_ok("--pcap", "--set=duration=3s", *settings)
        self.assertEqual(self.dissect(FAULTS), [])

        beacons = self.dissect("wlan.fc.type_subtype == 8")
        self.assertGreater(len(beacons), 35)
        for beacon in beacons:
            self.assertEqual(beacon["wlan.twt.neg_type"], ["2"])
            self.assertEqual(beacon["wlan.ext_tag.he_mac_cap.twt_rsp_support"], ["True"])
            self.assertEqual(beacon["wlan.ext_tag.he_mac_cap.broadcast_twt_support"], ["True"])
            self.assertEqual(len(list(read_sets(beacon))), len(summary["groups"]))
            self.check_sets(summary, beacon)

        requesters = {frame["wlan.ta"][0] for frame in self.dissect(
            "wlan.fc.type_subtype == 0 && wlan.ext_tag.he_mac_cap.twt_req_support == 1")}
        self.assertEqual(requesters, {station["mac"] for station in summary["stations"]})

        dialogs = {station["mac"]: [] for station in summary["stations"]}
        for frame in self.dissect("wlan.fixed.category_code == 22"):
            self.assertEqual(frame["wlan.twt.neg_type"], ["3"])
            self.check_sets(summary, frame)
            end = "wlan.ta" if frame["wlan.twt.requester"] == ["True"] else "wlan.ra"
            dialog, step = dialogs[frame[end][0]], next(read_sets(frame))[:2]
            if step not in dialog:  # a retry repeats one
                dialog.append(step)
        for station in summary["stations"]:
            group = station["group"]
            middle = [] if group == 1 else [(DICTATE, group), (DEMAND, group)]
            self.assertEqual(dialogs[station["mac"]], [(REQUEST, 1), *middle, (ACCEPT, group)])

    def test_the_papers_scenario(self):
        self.check()

    def test_the_long_duration_unit_at_5_ghz(self):
        self.check("--set=radio.band=5GHz", "--set=grouping=round-robin", "--set=groups=" + (
            '[{"interval": "333ms", "duration": "70ms"},'
            ' {"offset": "100ms", "interval": "666ms", "duration": "3ms"}]'))

    def test_individual_twt_and_teardown(self):
        self.out = self.folder
        subprocess.run([Path(PROGRAM).with_name("twt-life-cycle"), f"--pcap={self.out}/ap.pcap"],
                       check=True, capture_output=True)
        self.assertEqual(self.dissect(FAULTS), [])
        # The example asks for 5 ms in every 100, without triggers.
        frames = self.dissect("wlan.twt.neg_type == 0 && wlan.twt.setup_cmd")
        self.assertEqual([frame["wlan.twt.setup_cmd"] for frame in frames], [["1"], ["4"]])
        for frame in frames:
            self.assertEqual(frame["wlan.twt.trigger"], ["False"])
            self.assertEqual(frame["wlan.twt.target_wake_time"], ["2530000"])
            self.assertEqual(frame["wlan.twt.nom_min_twt_wake_duration"], ["20"])
            self.assertEqual(int(frame["wlan.twt.wake_interval_mantissa"][0])
                             << int(frame["wlan.twt.wake_interval_exp"][0]), 100000)
        self.assertGreaterEqual(
            len(self.dissect("wlan.s1g.action == 7 && wlan.twt.neg_type == 3")), 3)
        self.assertNotEqual(self.dissect("wlan.fc.type_subtype == 0x2c && wlan.qos.eosp == 1"), [])

    def test_restricted_twt_quiet_intervals_and_scs(self):
        self.run_ok(str(ROOT / "scenarios/restricted.json"), "--pcap", "--set=duration=20ms",
                    "--set=declare=scs", "--set=quietSupport=0.5", "--set=stations.1.count=2")
        self.assertEqual(self.dissect(FAULTS), [])

        def read(display_filter, prefix, *names):
            frame = self.dissect(display_filter)[-1]
            return [int(frame[prefix + name][0], 0) for name in names]

        self.assertEqual(
            read("wlan.fc.type_subtype == 8", "wlan.", "twt.broadcast_twt_recommendation",
                 "twt.bcast_twt_info.rtwt_schedule_info", "quiet.count", "quiet.period",
                 "wfa.ie.wme.acp.txop_limit_be"), [4, 1, 1, 0, 1504 // 32])
        self.assertEqual(
            read("wlan.twt.bcast_twt_info.rtwt_traffic_info_present == 1", "wlan.twt.traffic_info.",
                 "control", "dl_tid_bitmap", "ul_tid_bitmap"), [3, 0, 1 << 6])
        # 200 bytes and 36 of headers, 100 times a second, on AC_VO
        self.assertEqual(
            read("wlan.robust_av_streaming.action_code == 0", "wlan.eht.qos_characteristics.",
                 "control.direction", "control.tid", "minimum_service_interval", "delay_bound",
                 "minimal_data_rate", "max_msdu_size", "burst_size"),
            [0, 6, 10000, 12000, 189, 236, 236])
        self.assertEqual(read("wlan.robust_av_streaming.action_code == 1",
                              "wlan.scs.scs_status_list.", "scsid", "status"), [1, 0])


class PowerSave(DissectTest):
    def check_dtims(self, beacons):
        self.assertEqual({read_number(beacon, "wlan.tim.dtim_period") for beacon in beacons}, {3})
        counts = [read_number(beacon, "wlan.tim.dtim_count") for beacon in beacons]
        self.assertEqual(counts, [(counts[0] - i) % 3 for i in range(len(counts))])

    def run_mode(self, mode):
        """Yields each station's data frames of both directions, if it has traffic."""
        bursts = {"type": "cbr", "bytes": 3000, "packetSize": 1000, "period": "700ms",
                  "deadline": "1s", "direction": "downlink"}
        summary = self.run_ok("--pcap", self.write("saving.json", {
            "duration": "2s", "access": "edca", "powerSave": mode, "dtimPeriod": 3,
            "channel": {"model": "fixed"}, "stations": [
                {"count": 16, "traffic": {"type": "none"}}, {"count": 10, "traffic": bursts}]}))
        self.assertEqual(self.dissect(FAULTS), [])
        beacons = self.dissect(BEACON)
        self.check_dtims(beacons)
        self.assertEqual({aid for each in beacons for aid in read_numbers(each, "wlan.tim.aid")},
                         {station["aid"] for station in summary["stations"][16:]})
        # The bitmap leaves out the two octets of the silent stations.
        self.assertEqual({read_number(beacon, "wlan.tim.bmapctl.offset") for beacon in beacons
                          if "wlan.tim.aid" in beacon}, {1})
        self.assertEqual(self.dissect("wlan.tim.bmapctl.multicast == 1"), [])
        # Only a station saves power, and only an AP holds frames.
        ap = beacons[0]["wlan.ta"][0]
        self.assertEqual(self.dissect(f"(wlan.fc.pwrmgt == 1 && wlan.ta == {ap})"
                                      f" || (wlan.fc.moredata == 1 && wlan.ta != {ap})"), [])
        self.assertEqual(
            [read_number(frame, "wlan.fixed.qosinfo.sta")
             for frame in self.dissect("wlan.fc.type_subtype == 0")],
            26 * [0x0f if mode == "uapsd" else None])  # all four access categories
        if mode == "uapsd":
            self.assertEqual(self.dissect(f"{BEACON} && wlan.fixed.capabilities.apsd == 0"), [])
        frames = self.dissect(DATA)
        for station in summary["stations"][16:]:
            self.assertGreaterEqual(station["timely"], 6)
            yield [frame for frame in frames
                   if station["mac"] in frame["wlan.ta"] + frame["wlan.ra"]]

    def test_polls_fetch_one_frame_each(self):
        for frames in self.run_mode(True):
            self.assertEqual({read_number(frame, "wlan.fc.pwrmgt") for frame in frames
                              if is_uplink(frame)}, {1})
            more = [read_number(frame, "wlan.fc.moredata") for frame in frames
                    if not is_uplink(frame) and not read_number(frame, "wlan.fc.retry")
                    and read_number(frame, "frame.len") > 1000]
            self.assertEqual(more[:6], 2 * [1, 1, 0])  # a burst is three packets

    def test_dynamic_power_save_gets_frames_only_while_active(self):
        for frames in self.run_mode("dynamic"):
            modes = []
            for frame in frames:
                if is_uplink(frame):
                    modes.append(read_number(frame, "wlan.fc.pwrmgt"))
                else:
                    self.assertEqual(modes[-1], 0)
            self.assertEqual([mode for mode, _ in itertools.groupby(modes)][:4], [1, 0, 1, 0])

    def test_uapsd_periods_run_from_a_trigger_to_eosp(self):
        for frames in self.run_mode("uapsd"):
            is_open, ends = False, 0
            # The frames of an A-MPDU share a stamp.
            for _, (frame, *_) in itertools.groupby(frames, read_time):
                if is_uplink(frame):
                    self.assertEqual(read_number(frame, "wlan.fc.pwrmgt"), 1)
                    is_open = is_open or "wlan.qos" in frame
                elif not read_number(frame, "wlan.fc.retry"):
                    self.assertTrue(is_open)
                    last = read_number(frame, "wlan.qos.eosp")
                    self.assertEqual(read_number(frame, "wlan.fc.moredata"), not last)
                    is_open, ends = not last, ends + last
            self.assertGreaterEqual(ends, 2)

    def run_script(self):
        self.out, build = self.folder, Path(PROGRAM).parent
        modules = "twt core network wifi internet applications mobility propagation spectrum"
        subprocess.run(
            ["c++", "-std=c++17", f"-I{build}/include", f"-L{build}",
             f"-Wl,-rpath,{build}", self.write("script.cc", SCRIPT), "-oscript",
             *(f"-lns3-{name}" for name in modules.split())], cwd=self.folder, check=True)
        subprocess.run(["./script"], cwd=self.folder, check=True, capture_output=True)

    def test_twt_information_and_group_addressed_frames(self):
        self.run_script()
        self.assertEqual(self.dissect(FAULTS), [])
        names = ("control.twt_flow_identifier", "control.next_twt_subfield_size", "next_twt64",
                 "control.response_requested", "control.next_twt_request", "control.reserved")
        self.assertEqual(
            [[read_number(frame, f"wlan.s1g.twt_information.{name}") for name in names]
             for frame in self.dissect("wlan.s1g.action == 11")],
            [[*fields, 0, 0, 0] for fields in ((5, 0, None), (0, 0, None), (5, 3, 2550000),
                                               (5, 3, 3077123))])
        # The station is in active mode only while both its flows are suspended.
        uplink = self.dissect(f"{DATA} && wlan.fc.ds == 1 && frame.time_epoch > 0.6")
        self.assertGreater(len(uplink), 300)
        for frame in uplink:
            self.assertEqual(read_number(frame, "wlan.fc.pwrmgt"), not 2 < read_time(frame) < 2.5)

        frames = self.dissect("wlan.ra == ff:ff:ff:ff:ff:ff && wlan.fc.type != 1")
        self.check_dtims([frame for frame in frames if "wlan.tim.dtim_count" in frame])
        at, = (i for i, frame in enumerate(frames)
               if read_number(frame, "wlan.tim.bmapctl.multicast"))
        self.assertEqual(read_number(frames[at], "wlan.tim.dtim_count"), 0)
        self.assertTrue(1 < read_time(frames[at]) < 1 + 3 * 0.1024)
        self.assertEqual([[read_number(frame, f"wlan.fc.{name}") for name in ("type", "moredata")]
                          for frame in frames[at + 1:at + 5]], [[2, 1], [2, 1], [2, 0], [0, 0]])


if __name__ == "__main__":
    unittest.main()
