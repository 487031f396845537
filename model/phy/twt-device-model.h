// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DEVICE_MODEL_H
#define TWT_DEVICE_MODEL_H

#include "ns3/object.h"
#include "ns3/traced-callback.h"
#include "ns3/twt-device-profile.h"

namespace ns3
{

/// @addtogroup twt-phy
/// @{

class UniformRandomVariable;
class WifiPhy;

/// A TwtDeviceProfile on a PHY, to which it is aggregated. A PHY that is waking reads as asleep.
class TwtDeviceModel : public Object
{
  public:
    static TypeId GetTypeId();
    TwtDeviceModel();
    ~TwtDeviceModel() override;

    /// The model of a PHY; it gets an ideal one if it has none.
    static Ptr<TwtDeviceModel> Get(Ptr<WifiPhy> phy);
    /**
     * Gives a PHY a profile, before the run. A WifiRadioEnergyModel that the node has by then, if
     * it has just one, is fitted to it. An IdealWifiManager is kept to its maxMcs; other rate
     * managers are not. Throws TwtConfigError for an impossible profile.
     */
    static void Install(Ptr<WifiPhy> phy, const TwtDeviceProfile& profile);

    /// The profile that was installed, if any.
    const std::optional<TwtDeviceProfile>& FindProfile() const;
    /// That, or the ideal one.
    const TwtDeviceProfile& GetProfile() const;
    /// Tells the meters that the sleeping radio starts to wake.
    void NotifyWaking();

    /// Signature of the Waking trace source.
    using WakingCallback = void (*)();
    /// Signature of the Overhearing trace source.
    using OverhearingCallback = void (*)(Time end);

  private:
    /// Makes the PPDU that the PHY has just begun miss its power.
    void MissPower(WifiPhy* phy, Time duration);

    Ptr<UniformRandomVariable> m_powerError; ///< null until a profile has one
    std::optional<TwtDeviceProfile> m_profile;
    TwtDeviceProfile m_ideal;
    TracedCallback<> m_wakingTrace;
    TracedCallback<Time> m_overhearingTrace;
};

/// @}

} // namespace ns3

#endif /* TWT_DEVICE_MODEL_H */
