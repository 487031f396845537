// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TGAX_LOSS_MODEL_H
#define TWT_TGAX_LOSS_MODEL_H

#include "twt-floor-plan.h"

#include "ns3/propagation-loss-model.h"
#include "ns3/vector.h"

namespace ns3
{

/// @addtogroup twt-phy
/// @{

/**
 * The indoor path loss of the 802.11ax task group (TGax), from IEEE 802.11-14/0980r16, on one floor
 * and without shadowing.
 *
 * The loss is that of free space up to a breakpoint, plus 35 dB per decade of distance beyond it,
 * plus a loss for each wall on the direct path.
 */
struct TwtTgaxLoss
{
    double breakpoint{5}; ///< distance up to which the loss is that of free space, in metres
    double wallLoss{5};   ///< dB for each wall that has no loss of its own
    TwtFloorPlan floor{}; ///< the walls

    /// Returns the model for apartments: a breakpoint of 5 m, and 5 dB per wall.
    static TwtTgaxLoss Residential();
    /// Returns the model for offices: a breakpoint of 10 m, and 7 dB per wall.
    static TwtTgaxLoss Enterprise();

    /// Returns the loss in dB at a frequency in Hz. Distances below one metre count as one metre.
    double Get(const Vector& from, const Vector& to, double frequency) const;
};

/// A PropagationLossModel that applies a TwtTgaxLoss to any ns-3 channel. The default is
/// TwtTgaxLoss::Residential(), with no walls.
class TwtTgaxPropagationLossModel : public PropagationLossModel
{
  public:
    static TypeId GetTypeId();

    /// Sets the breakpoint, the loss of a wall and the walls.
    void SetLoss(const TwtTgaxLoss& loss);
    /// Returns the floor plan, so that walls can be added to it.
    TwtFloorPlan& GetFloorPlan();

  private:
    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override;
    int64_t DoAssignStreams(int64_t stream) override;

    double GetBreakpoint() const;
    void SetBreakpoint(double metres);
    double GetWallLoss() const;
    void SetWallLoss(double db);

    TwtTgaxLoss m_loss;
    double m_frequency{0};
};

/// @}

} // namespace ns3

#endif /* TWT_TGAX_LOSS_MODEL_H */
