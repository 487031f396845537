// SPDX-License-Identifier: GPL-2.0-only

#include "twt-signal-filter.h"

#include "../twt-release.h"

#include "ns3/mobility-model.h"
#include "ns3/node.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-phy.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-ppdu.h"
#include "ns3/wifi-spectrum-signal-parameters.h"
#if TWT_NS3_SINCE(39)
#include "ns3/spectrum-transmit-filter.h"
#endif

namespace ns3
{

namespace
{

/// In which a signal covers 3 km.
constexpr int64_t TRAVEL_NS = 10000;
/// A PPDU at 1 Mb/s. One that begins earlier than this before a waking cannot reach into it.
constexpr int64_t LONGEST_SIGNAL_MS = 20;
/// Longer than the sleep of a station that hears every beacon, or every third, which so keeps its
/// place among the channel's devices.
constexpr int64_t LONG_SLEEP_MS = 500;

/// The sender of a signal that is a TB PPDU; null for any other.
const MobilityModel*
FindResponder(const SpectrumSignalParameters& params)
{
    const auto* wifi = dynamic_cast<const WifiSpectrumSignalParameters*>(&params);
    return wifi != nullptr && wifi->ppdu->GetType() == WIFI_PPDU_TYPE_UL_MU
               ? PeekPointer(params.txPhy->GetMobility())
               : nullptr;
}

#if TWT_NS3_SINCE(39)
struct Hook : SpectrumTransmitFilter
{
    TwtSignalFilter* filter{nullptr};

    bool DoFilter(Ptr<const SpectrumSignalParameters> params,
                  Ptr<const SpectrumPhy> receiver) override
    {
        return filter->Skip(PeekPointer(receiver->GetMobility()),
                            params->duration,
                            FindResponder(*params));
    }

#if TWT_NS3_SINCE(41)
    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }
#endif

    void Attach(Ptr<SpectrumChannel> channel)
    {
        channel->AddSpectrumTransmitFilter(this);
    }
};
#else
/// These channels have no filters, but drop a signal whose loss is infinite.
struct Hook : PropagationLossModel
{
    TwtSignalFilter* filter{nullptr};
    const MobilityModel* sender{nullptr};
    uint64_t event{0}; ///< in which it sends; at other times somebody only asks for a loss
    Time duration;
    const MobilityModel* responder{nullptr};

    double DoCalcRxPower(double dbm, Ptr<MobilityModel> from, Ptr<MobilityModel> to) const override
    {
        return PeekPointer(from) == sender && event == Simulator::GetEventCount() &&
                       filter->Skip(PeekPointer(to), duration, responder)
                   ? -HUGE_VAL
                   : dbm;
    }

    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }

    void NotifyTx(Ptr<SpectrumSignalParameters> params)
    {
        sender = PeekPointer(params->txPhy->GetMobility());
        event = Simulator::GetEventCount();
        duration = params->duration;
        responder = FindResponder(*params);
    }

    void Attach(Ptr<SpectrumChannel> channel)
    {
        // At the end of the chain, the user's model stays the one that the channel names.
        Ptr<PropagationLossModel> last = channel->GetPropagationLossModel();
        while (last && last->GetNext())
        {
            last = last->GetNext();
        }
        last ? last->SetNext(this) : channel->AddPropagationLossModel(this);
        channel->TraceConnectWithoutContext("TxSigParams", MakeCallback(&Hook::NotifyTx, this));
    }
};
#endif

} // namespace

TypeId
TwtSignalFilter::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtSignalFilter").SetParent<Object>().SetGroupName("Twt");
    return tid;
}

TwtSignalFilter::Sleeper*
TwtSignalFilter::Register(Ptr<WifiPhy> phy)
{
    const auto channel = DynamicCast<SpectrumChannel>(phy->GetChannel());
    if (!channel || !phy->GetMobility())
    {
        return nullptr;
    }
    const Ptr<Node> node = phy->GetDevice()->GetNode();
    for (uint32_t i = 0; i < node->GetNDevices(); ++i)
    {
        if (node->GetDevice(i) != phy->GetDevice() && node->GetDevice(i)->GetChannel())
        {
            return nullptr; // receivers are known by their positions
        }
    }
    for (const auto& other : phy->GetDevice()->GetPhys())
    {
        if (other != phy && other->GetChannel() == channel)
        {
            return nullptr; // likewise
        }
    }
    auto filter = channel->GetObject<TwtSignalFilter>();
    if (!filter)
    {
        filter = CreateObject<TwtSignalFilter>();
        channel->AggregateObject(filter);
        const auto hook = CreateObject<Hook>();
        hook->filter = PeekPointer(filter);
        hook->Attach(channel);
        channel->TraceConnectWithoutContext(
            "TxSigParams",
            MakeCallback(&TwtSignalFilter::NotifyTx, PeekPointer(filter)));
    }
    Sleeper& sleeper = filter->m_sleepers[PeekPointer(phy->GetMobility())];
    sleeper.filter = PeekPointer(filter);
    return &sleeper;
}

void
TwtSignalFilter::NotifyTx(Ptr<SpectrumSignalParameters> signal)
{
    m_busyUntil = Max(m_busyUntil, Simulator::Now() + signal->duration + NanoSeconds(TRAVEL_NS));
    if (const auto sender = m_sleepers.find(PeekPointer(signal->txPhy->GetMobility()));
        sender != m_sleepers.end())
    {
        sender->second.receiver = PeekPointer(signal->txPhy);
    }
}

void
TwtSignalFilter::Sleeper::SleepUntil(Time time)
{
    if (std::exchange(until, time) == time)
    {
        return;
    }
    Rejoin();
    if (const Time left = time - Simulator::Now();
        receiver != nullptr && notice == Time::Max() && left > MilliSeconds(LONG_SLEEP_MS))
    {
        filter->GetObject<SpectrumChannel>()->RemoveRx(receiver);
        rejoin = Simulator::Schedule(left - MilliSeconds(LONGEST_SIGNAL_MS), [this] {
            filter->GetObject<SpectrumChannel>()->AddRx(receiver);
            skipped = Max(skipped, filter->m_busyUntil);
        });
    }
}

void
TwtSignalFilter::Sleeper::Rejoin()
{
    if (!rejoin.IsExpired())
    {
        rejoin.PeekEventImpl()->Invoke();
        Simulator::Remove(rejoin);
    }
}

bool
TwtSignalFilter::Skip(const MobilityModel* receiver, Time duration, const MobilityModel* responder)
{
    const auto sleeper = m_sleepers.find(receiver);
    if (const auto sender = m_sleepers.find(responder);
        sleeper != m_sleepers.end() && sender != m_sleepers.end() && sleeper->second.bssid &&
        sleeper->second.bssid == sender->second.bssid && Simulator::Now() >= sleeper->second.until)
    {
        return true;
    }
    const Time end = Simulator::Now() + duration + NanoSeconds(TRAVEL_NS);
    if (sleeper == m_sleepers.end() || end >= sleeper->second.until ||
        end - Simulator::Now() >= sleeper->second.notice)
    {
        return false;
    }
    sleeper->second.skipped = Max(sleeper->second.skipped, end);
    return true;
}

} // namespace ns3
