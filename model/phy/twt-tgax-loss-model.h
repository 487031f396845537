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
 * The indoor path loss of IEEE 802.11-14/0980r16, on one floor and without shadowing: that of free
 * space up to a breakpoint, 35 dB a decade beyond it, and a loss for each wall on the direct path.
 */
struct TwtTgaxLoss
{
    double breakpoint{5}; ///< in metres
    double wallLoss{5};   ///< in dB
    TwtFloorPlan floor{}; ///< the walls

    /// Flats: a breakpoint of 5 m, and 5 dB a wall.
    static TwtTgaxLoss Residential();
    /// Offices: a breakpoint of 10 m, and 7 dB a wall.
    static TwtTgaxLoss Enterprise();

    /// The loss in dB at a frequency in Hz. Places less than a metre apart have that of a metre.
    double Get(const Vector& from, const Vector& to, double frequency) const;
};

/// A TwtTgaxLoss for any ns-3 channel. By default it is the residential one, with no walls.
class TwtTgaxPropagationLossModel : public PropagationLossModel
{
  public:
    static TypeId GetTypeId();

    /// Sets the breakpoint, the loss of a wall and the walls.
    void SetLoss(const TwtTgaxLoss& loss);
    /// The walls, to add to.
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
