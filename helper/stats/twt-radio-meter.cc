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
      m_energy(phy, start)
{
    phy->GetState()->TraceConnectWithoutContext(
        "State",
        Callback<void, Time, Time, WifiPhyState>(
            [this](Time from, Time length, WifiPhyState state) {
                m_stateStart = Max(m_stateStart, from + length);
                if (state == WifiPhyState::SLEEP)
                {
                    m_use.asleep += ClipSleep(from, from + length);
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
            }));
}

TwtRadioMeter::~TwtRadioMeter() = default;

double
TwtRadioMeter::Clip(Time from, Time to) const
{
    return Max(to - Max(from, m_start), Time()).GetSeconds();
}

double
TwtRadioMeter::ClipSleep(Time from, Time to) const
{
    if (m_onSleep && to > Max(from, m_start))
    {
        m_onSleep(Max(from, m_start) - m_start, to - m_start);
    }
    return Clip(from, to);
}

TwtRadioUse
TwtRadioMeter::Read() const
{
    // The PHY reports a state when it ends, but a transmission when it begins.
    const Time now = Simulator::Now();
    TwtRadioUse use = m_use;
    use.drawn = m_energy.Read();
    use.asleep += m_phy->IsStateSleep() ? ClipSleep(m_stateStart, now) : 0;
    use.receiving += m_phy->IsStateRx() ? Clip(m_stateStart, now) : 0;
    use.transmitting -= Clip(now, m_txEnd);
    use.radiated -= m_txPower * Clip(now, m_txEnd);
    return use;
}

} // namespace ns3
