// SPDX-License-Identifier: GPL-2.0-only

#include "twt-energy-meter.h"

#include "../../model/compat/radio/twt-unlimited-energy-source.h"

#include "ns3/simulator.h"
#include "ns3/twt-energy-model.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-radio-energy-model.h"

namespace ns3
{

TwtEnergyMeter::TwtEnergyMeter(Ptr<WifiPhy> phy, Time start)
    : m_source(CreateObject<TwtUnlimitedEnergySource>()),
      m_model(CreateObject<WifiRadioEnergyModel>()),
      m_sleepAmperes(m_model->GetSleepCurrentA())
{
    Provide(m_model->GetRxCurrentA());
    m_model->SetEnergySource(m_source);
    phy->RegisterListener(m_model->GetPhyListener());
    TwtFitEnergyModel(m_model, phy, [this](double amperes) { Provide(amperes); });
    Simulator::Schedule(Max(start - Simulator::Now(), Time()),
                        [this] { m_before = m_model->GetTotalEnergyConsumption(); });
}

TwtEnergyMeter::~TwtEnergyMeter() = default;

void
TwtEnergyMeter::Provide(double amperes)
{
    // The shorter the reserve, the fewer cancelled events wait; but a sleeper should cost none.
    const double seconds = amperes > m_sleepAmperes ? 0.02 : 0.2;
    m_amperes = amperes;
    m_source->reserve = 2 * seconds * amperes * m_source->volts;
    if (m_renewal.IsExpired() || Simulator::GetDelayLeft(m_renewal).GetSeconds() > seconds)
    {
        m_renewal.Cancel();
        m_renewal = Simulator::Schedule(Seconds(seconds), &TwtEnergyMeter::Renew, this);
    }
}

void
TwtEnergyMeter::Renew()
{
    Provide(m_amperes);
    m_model->HandleEnergyChanged();
}

double
TwtEnergyMeter::Read() const
{
    return m_model->GetTotalEnergyConsumption() - m_before;
}

} // namespace ns3
