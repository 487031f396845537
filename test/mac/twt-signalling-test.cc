// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-bss.h"
#include "../support/twt-test-flow.h"
#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/simulator.h"
#include "ns3/twt-power-save-helper.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

#include <list>

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-signalling");

using Mode = TwtPowerSaveMode;

/// The frames at an AP as a capture has them, read from their bytes (IEEE 802.11-2020, 9.2.4).
struct Capture
{
    struct Frame
    {
        Time time;
        std::vector<uint8_t> bytes;

        bool IsBeacon() const
        {
            return bytes[0] == 0x80;
        }

        bool IsData() const
        {
            return bytes[0] == 0x88;
        }

        bool IsNull() const
        {
            return bytes[0] == 0x48;
        }

        bool IsUplink() const
        {
            return (bytes[1] & 0x03) == 1;
        }

        bool IsForGroup() const
        {
            return (bytes[4] & 1) != 0;
        }

        bool HasPowerManagement() const
        {
            return (bytes[1] & 0x10) != 0;
        }

        bool HasMoreData() const
        {
            return (bytes[1] & 0x20) != 0;
        }

        bool HasEosp() const
        {
            return (bytes[0] & 0x8c) == 0x88 && !IsUplink() && (bytes[24] & 0x10) != 0;
        }

        /// Of a beacon: DTIM Count, DTIM Period, Bitmap Control and the bitmap's first octet.
        std::array<int, 4> GetTim() const
        {
            std::size_t at = 36;
            while (bytes.at(at) != 5)
            {
                at += 2 + bytes.at(at + 1);
            }
            return {bytes[at + 2], bytes[at + 3], bytes[at + 4], bytes[at + 5]};
        }
    };

    Capture(Ptr<NetDevice> ap, Time from)
    {
        const auto sink = [this, from](Ptr<const Packet> packet,
                                       uint16_t,
                                       const WifiTxVector&,
                                       const MpduInfo& place,
                                       const auto&...) {
            std::vector<uint8_t> bytes(packet->GetSize());
            packet->CopyData(bytes.data(), bytes.size());
            if (Simulator::Now() >= from)
            {
                frames.push_back(
                    {Simulator::Now(),
                     {bytes.begin() + (place.type == NORMAL_MPDU ? 0 : 4), bytes.end()}});
            }
        };
        const auto phy = StaticCast<WifiNetDevice>(ap)->GetPhy();
        phy->TraceConnectWithoutContext(
            "MonitorSnifferTx",
            Callback<void, Ptr<const Packet>, uint16_t, WifiTxVector, MpduInfo, uint16_t>(sink));
        phy->TraceConnectWithoutContext("MonitorSnifferRx",
                                        Callback<void,
                                                 Ptr<const Packet>,
                                                 uint16_t,
                                                 WifiTxVector,
                                                 MpduInfo,
                                                 SignalNoiseDbm,
                                                 uint16_t>(sink));
    }

    /**
     * A word for each frame that matters: T for a beacon that names the first AID, G for one that
     * announces group frames, g for such a frame, u and d for data, n for a Null frame. P, M and E
     * follow for the Power Management, More Data and EOSP bits.
     */
    std::string Spell() const
    {
        std::string text;
        for (const Frame& frame : frames)
        {
            if (frame.IsBeacon())
            {
                text += (frame.GetTim()[3] & 2) != 0 ? "T " : "";
                text += (frame.GetTim()[2] & 1) != 0 ? "G " : "";
            }
            else if (frame.IsData() || frame.IsNull() || frame.HasEosp())
            {
                text += frame.IsNull()       ? "n"
                        : !frame.IsData()    ? ""
                        : frame.IsUplink()   ? "u"
                        : frame.IsForGroup() ? "g"
                                             : "d";
                text += TwtJoin(frame.HasPowerManagement() ? "P" : "",
                                frame.HasMoreData() ? "M" : "",
                                frame.HasEosp() ? "E " : " ");
            }
        }
        return text;
    }

    std::vector<Frame> frames;
};

/// One station, whose ARP and Block Ack are set up before the capture starts at 2 s.
struct Sleeper : TwtTestBss
{
    explicit Sleeper(std::optional<Mode> mode, uint8_t dtimPeriod = 1, uint16_t listenInterval = 1)
        : TwtTestBss([dtimPeriod] {
              Options options{1};
              options.dtimPeriod = dtimPeriod;
              return options;
          }()),
          capture(ap, Seconds(2))
    {
        if (mode)
        {
            TwtPowerSaveHelper powerSave;
            powerSave.SetMode(*mode);
            powerSave.SetIdleTimeout(MilliSeconds(50));
            powerSave.SetListenInterval(listenInterval);
            powerSave.Install(ap, stations);
        }
        else
        {
            ResetHelper();
            TwtStationProfile profile;
            profile.agreements = {{MilliSeconds(200), MilliSeconds(4), false, true, Time()}};
            twt.Install(ap, stations, profile);
        }
        Send(true, 0.5, 2);
        Send(false, 1, 2);
    }

    const TwtTestFlow& Send(bool up, double start, uint32_t count, Time gap = Time())
    {
        return flows.emplace_back(nodes.Get(up ? 1 : 0),
                                  nodes.Get(up ? 0 : 1),
                                  addresses.GetAddress(up ? 0 : 1),
                                  TwtTestFlow::Load{Seconds(start), gap, count});
    }

    const TwtTestFlow& Broadcast(double start, uint32_t count)
    {
        return flows.emplace_back(nodes.Get(0),
                                  nodes.Get(1),
                                  Ipv4Address::GetBroadcast(),
                                  TwtTestFlow::Load{Seconds(start), Time(), count});
    }

    Capture capture;
    std::list<TwtTestFlow> flows;
};

TWT_TEST(EachModeSignalsAsTheStandardSays)
{
    const std::pair<std::optional<Mode>, std::string> cases[] = {
        {Mode::POLL, "uP T dM dM d "},
        {Mode::DYNAMIC, "u nP T n d d d nP "},
        {Mode::UAPSD, "uP E T dE dE dE "},
        {std::nullopt, "uP T d d d "}};
    for (const auto& [mode, words] : cases)
    {
        m_context = words;
        Sleeper bss(mode);
        const TwtTestFlow& up = bss.Send(true, 2.1, 1);
        const TwtTestFlow& down = bss.Send(false, 2.47, 3);
        bss.Run(Seconds(2), Seconds(3));
        EXPECT_EQ(up.received + down.received, 4);
        std::string spelt = bss.capture.Spell();
        if (const std::size_t twice = spelt.find("T T "); !mode && twice != std::string::npos)
        {
            spelt.erase(twice, 2); // two beacons may come before its period
        }
        EXPECT_EQ(spelt, words);
    }
}

TWT_TEST(GroupFramesFollowTheDtim)
{
    for (const auto& mode : {std::optional(Mode::POLL), {Mode::DYNAMIC}, {Mode::UAPSD}})
    {
        m_context = TwtJoin("mode ", static_cast<int>(mode.value()));
        Sleeper bss(mode, 3);
        const TwtTestFlow& flow = bss.Broadcast(2.1, 3);
        const TwtStationStats stats = bss.Run(Seconds(2), Seconds(5.072)).front();
        EXPECT_EQ(flow.received, 3);
        EXPECT_EQ(bss.capture.Spell(), "G gM gM g ");
        EXPECT_IN(stats.radio.wakes, 10, 11);
        std::optional<int> count;
        for (const Capture::Frame& frame : bss.capture.frames)
        {
            if (frame.IsBeacon())
            {
                const auto [dtimCount, period, control, bitmap] = frame.GetTim();
                EXPECT(period == 3 && (!count || dtimCount == (*count + 2) % 3) &&
                       (control == 0 || dtimCount == 0));
                count = dtimCount;
            }
        }
    }
}

TWT_TEST(AStationWithTwtWakesForEachDtimToo)
{
    Sleeper bss(std::nullopt, 10);
    // It sleeps through its announced periods, and a DTIM comes every 1.024 s.
    EXPECT_IN(bss.Run(Seconds(2.1), Seconds(5.3)).front().radio.wakes, 3, 4);
}

TWT_TEST(AStationThatMissesDtimsGetsOneCopy)
{
    for (const auto& mode : {std::optional(Mode::DYNAMIC), {Mode::UAPSD}, {}})
    {
        Sleeper bss(mode, 1, 4);
        const TwtTestFlow& flow = bss.Broadcast(2.1, 3);
        bss.Run(Seconds(2), Seconds(3));
        EXPECT_EQ(flow.received, 3);
        EXPECT_EQ(flow.disorders, 0);
        EXPECT(bss.capture.Spell().find("G gM gM g ") != std::string::npos);
    }
}

TWT_TEST(DynamicPowerSaveStaysAwakeForItsIdleTimeout)
{
    for (int gapMs : {20, 200})
    {
        Sleeper bss(Mode::DYNAMIC);
        const TwtTestFlow& flow = bss.Send(true, 2, 2000 / gapMs, MilliSeconds(gapMs));
        const double awake = 2 - bss.Run(Seconds(2), Seconds(4)).front().radio.asleep;
        EXPECT_EQ(flow.received, 2000 / gapMs);
        // 50 ms after each packet, and under a millisecond for its frames and for each beacon
        EXPECT_IN(awake, gapMs == 20 ? 2 - 1e-9 : 0.5, gapMs == 20 ? 2 : 0.52);
    }
}

TWT_TEST(AVoiceCallUnderUapsdNeedsNoBeacon)
{
    Sleeper bss(Mode::UAPSD, 1, 4);
    bss.Send(true, 2, 100, MilliSeconds(20));
    const TwtTestFlow& down = bss.Send(false, 2.005, 95, MilliSeconds(20));
    EXPECT_IN(bss.Run(Seconds(2), Seconds(4)).front().radio.asleep, 1.9, 2);
    EXPECT_EQ(down.received, 95);
    EXPECT_IN(down.worstDelay.GetSeconds(), 0.015, 0.017); // until the next packet of its own
}

TWT_TEST(NoModeStallsOrReordersUnderLoss)
{
    // In the last, the idle timeout ends before the AP can send what its TIM has promised.
    for (uint32_t seed : ListSeeds("SOAK", 4, {10}))
    {
        std::mt19937 random(seed);
        m_context = TwtJoin("seed ", seed);
        TwtTestBss::Options options{4};
        options.dtimPeriod = Draw(random, 1, 3);
        TwtTestBss bss(options);
        // The last station has TWT, and the others a mode each.
        bss.twt.Install(bss.ap, NetDeviceContainer(bss.stations.Get(3)));
        for (uint32_t i = 0; i < 3; ++i)
        {
            TwtPowerSaveHelper powerSave;
            powerSave.SetMode(static_cast<Mode>(Draw(random, 0, 2)));
            powerSave.SetIdleTimeout(MilliSeconds(Draw(random, 0, 30)));
            powerSave.SetListenInterval(options.dtimPeriod);
            powerSave.Install(bss.ap, NetDeviceContainer(bss.stations.Get(i)));
        }
        bss.SetErrorRates(Draw(random, 0, 25) / 100.0, Seconds(1.5));
        bss.SetErrorRates(0, Seconds(3.5));
        std::list<TwtTestFlow> during;
        std::list<TwtTestFlow> after;
        for (uint32_t i = 0; i < 8; ++i)
        {
            const uint32_t from = i % 2 == 0 ? 0 : 1 + i / 2;
            const uint32_t to = i % 2 == 0 ? 1 + i / 2 : 0;
            const auto tid = static_cast<uint8_t>(2 * Draw(random, 0, 3));
            const int gapMs = Draw(random, 3, 80);
            during.emplace_back(bss.nodes.Get(from),
                                bss.nodes.Get(to),
                                bss.addresses.GetAddress(to),
                                TwtTestFlow::Load{Seconds(0.7),
                                                  MilliSeconds(gapMs),
                                                  static_cast<uint32_t>(2800 / gapMs),
                                                  700,
                                                  tid});
            after.emplace_back(bss.nodes.Get(from),
                               bss.nodes.Get(to),
                               bss.addresses.GetAddress(to),
                               TwtTestFlow::Load{Seconds(5.5), MilliSeconds(70), 10, 200, tid});
        }
        for (const auto& stats : bss.Run(Seconds(5), Seconds(7)))
        {
            EXPECT_IN(stats.radio.asleep, 1.2, 2);
        }
        for (const TwtTestFlow& flow : after)
        {
            EXPECT_EQ(flow.received, 10);
            EXPECT_EQ(flow.disorders, 0);
        }
    }
}

} // namespace

} // namespace ns3
