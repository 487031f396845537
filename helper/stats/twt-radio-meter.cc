// SPDX-License-Identifier: GPL-2.0-only

#include "twt-radio-meter.h"

#include "ns3/simulator.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

TwtRadioMeter::TwtRadioMeter(Ptr<WifiPhy> phy,
                             Time start,
                             std::function<void(Time from, Time to)> onSleep)
    : m_phy(phy),
      m_start(start),
      m_onSleep(std::move(onSleep)),
      m_device(TwtDeviceModel::Get(phy))
{
    m_device->TraceConnectWithoutContext("Waking",
                                         Callback<void>([this] { m_waking = Simulator::Now(); }));
    m_device->TraceConnectWithoutContext("Overhearing", Callback<void, Time>([this](Time end) {
                                             m_use.overhearing += GetOverheard(Simulator::Now());
                                             m_overheard = {Simulator::Now(), end};
                                         }));
    phy->GetState()->TraceConnectWithoutContext(
        "State",
        Callback<void, Time, Time, WifiPhyState>(
            [this](Time from, Time length, WifiPhyState state) {
                m_stateStart = Max(m_stateStart, from + length);
                if (state == WifiPhyState::RX && from == m_overheard.first)
                {
                    m_overheard.second = from + length;
                    return;
                }
                if (state != WifiPhyState::IDLE && state != WifiPhyState::CCA_BUSY)
                {
                    m_overheard.second = Min(m_overheard.second, from);
                }
                if (state == WifiPhyState::SLEEP)
                {
                    ReportSleep(from, from + length);
                    AddSleep(from, from + length, m_use);
                    m_use.wakes +=
                        from + length > m_start && m_waking.value_or(from + length) > from ? 1 : 0;
                    m_waking.reset();
                }
                else if (state == WifiPhyState::OFF)
                {
                    m_use.off += Clip(from, from + length);
                }
                else if (state == WifiPhyState::RX)
                {
                    m_use.receiving += Clip(from, from + length);
                }
            }));
    phy->TraceConnectWithoutContext(
        "PhyTxPsduBegin",
        Callback<void, WifiConstPsduMap, WifiTxVector, double>(
            [this](const WifiConstPsduMap& psdus, const WifiTxVector& vector, double watts) {
                m_txPower = watts / DbToRatio(m_phy->GetTxGain());
                m_txEnd = Simulator::Now() +
                          WifiPhy::CalculateTxDuration(psdus, vector, m_phy->GetPhyBand());
                const double seconds = Clip(Simulator::Now(), m_txEnd);
                m_use.transmitting += seconds;
                m_use.radiated += m_txPower * seconds;
                CountFrames(*psdus.begin()->second, vector.IsUlMu());
            }));
}

TwtRadioMeter::~TwtRadioMeter() = default;

double
TwtRadioMeter::Clip(Time from, Time to) const
{
    return Max(to - Max(from, m_start), Time()).GetSeconds();
}

double
TwtRadioMeter::GetOverheard(Time until) const
{
    return Clip(m_overheard.first, Min(m_overheard.second, until));
}

void
TwtRadioMeter::CountFrames(const WifiPsdu& psdu, bool triggered)
{
    if (Simulator::Now() >= m_start && psdu.GetHeader(0).HasData())
    {
        m_use.dataFrames += psdu.GetNMpdus();
        m_use.triggeredFrames += triggered ? psdu.GetNMpdus() : 0;
    }
}

void
TwtRadioMeter::ReportSleep(Time from, Time to) const
{
    const Time end = m_waking.value_or(to);
    if (m_onSleep && end > Max(from, m_start))
    {
        m_onSleep(Max(from, m_start) - m_start, end - m_start);
    }
}

void
TwtRadioMeter::AddSleep(Time from, Time to, TwtRadioUse& use) const
{
    const Time end = m_waking.value_or(to);
    use.asleep += Clip(from, end);
    use.waking += Clip(end, to);
}

TwtRadioUse
TwtRadioMeter::Read() const
{
    if (m_phy->IsStateSleep())
    {
        ReportSleep(m_stateStart, Simulator::Now());
    }
    return Peek();
}

std::optional<Time>
TwtRadioMeter::FindSleepStart() const
{
    return m_phy->IsStateSleep() || m_phy->IsStateOff() ? std::optional(m_stateStart - m_start)
                                                        : std::nullopt;
}

TwtRadioUse
TwtRadioMeter::Peek() const
{
    // The PHY reports a state when it ends, but a transmission when it begins.
    const Time now = Simulator::Now();
    TwtRadioUse use = m_use;
    if (m_phy->IsStateSleep())
    {
        AddSleep(m_stateStart, now, use);
    }
    use.off += m_phy->IsStateOff() ? Clip(m_stateStart, now) : 0;
    use.receiving += m_phy->IsStateRx() && now >= m_overheard.second ? Clip(m_stateStart, now) : 0;
    use.overhearing +=
        GetOverheard(m_phy->IsStateSleep() || m_phy->IsStateOff() ? m_stateStart : now);
    use.transmitting -= Clip(now, m_txEnd);
    use.radiated -= m_txPower * Clip(now, m_txEnd);
    use.drawn = use.GetEnergy(m_device->GetProfile(), Clip(m_start, now)).GetTotal();
    return use;
}

} // namespace ns3
