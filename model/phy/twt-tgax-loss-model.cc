// SPDX-License-Identifier: GPL-2.0-only

#include "twt-tgax-loss-model.h"

#include "ns3/double.h"
#include "ns3/mobility-model.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtTgaxPropagationLossModel);

TwtTgaxLoss
TwtTgaxLoss::Residential()
{
    return {5, 5};
}

TwtTgaxLoss
TwtTgaxLoss::Enterprise()
{
    return {10, 7};
}

double
TwtTgaxLoss::Get(const Vector& from, const Vector& to, double frequency) const
{
    constexpr double referenceLoss = 40.05; // of free space, at one metre
    constexpr double referenceFrequency = 2.4e9;
    constexpr double farSlope = 35; // dB a decade
    const double metres = std::max(CalculateDistance(from, to), 1.0);
    return referenceLoss + 20 * std::log10(frequency / referenceFrequency) +
           20 * std::log10(std::min(metres, breakpoint)) +
           farSlope * std::log10(std::max(metres / breakpoint, 1.0)) +
           floor.GetLoss({from.x, from.y}, {to.x, to.y}, wallLoss);
}

TypeId
TwtTgaxPropagationLossModel::GetTypeId()
{
    using Model = TwtTgaxPropagationLossModel;
    static TypeId tid =
        TypeId("ns3::TwtTgaxPropagationLossModel")
            .SetParent<PropagationLossModel>()
            .SetGroupName("Twt")
            .AddConstructor<Model>()
            .AddAttribute("Frequency",
                          "The centre frequency of the channel, in Hz.",
                          DoubleValue(5.18e9),
                          MakeDoubleAccessor(&Model::m_frequency),
                          MakeDoubleChecker<double>(1e8))
            .AddAttribute(
                "Breakpoint",
                "The distance up to which the path loss is that of free space, in metres.",
                DoubleValue(TwtTgaxLoss::Residential().breakpoint),
                MakeDoubleAccessor(&Model::SetBreakpoint, &Model::GetBreakpoint),
                MakeDoubleChecker<double>(1))
            .AddAttribute("WallLoss",
                          "The loss through each wall that has no loss of its own, in dB.",
                          DoubleValue(TwtTgaxLoss::Residential().wallLoss),
                          MakeDoubleAccessor(&Model::SetWallLoss, &Model::GetWallLoss),
                          MakeDoubleChecker<double>(0));
    return tid;
}

void
TwtTgaxPropagationLossModel::SetLoss(const TwtTgaxLoss& loss)
{
    m_loss = loss;
}

TwtFloorPlan&
TwtTgaxPropagationLossModel::GetFloorPlan()
{
    return m_loss.floor;
}

double
TwtTgaxPropagationLossModel::DoCalcRxPower(double txPowerDbm,
                                           Ptr<MobilityModel> a,
                                           Ptr<MobilityModel> b) const
{
    return txPowerDbm - m_loss.Get(a->GetPosition(), b->GetPosition(), m_frequency);
}

int64_t
TwtTgaxPropagationLossModel::DoAssignStreams(int64_t /* stream */)
{
    return 0;
}

double
TwtTgaxPropagationLossModel::GetBreakpoint() const
{
    return m_loss.breakpoint;
}

void
TwtTgaxPropagationLossModel::SetBreakpoint(double metres)
{
    m_loss.breakpoint = metres;
}

double
TwtTgaxPropagationLossModel::GetWallLoss() const
{
    return m_loss.wallLoss;
}

void
TwtTgaxPropagationLossModel::SetWallLoss(double db)
{
    m_loss.wallLoss = db;
}

} // namespace ns3
