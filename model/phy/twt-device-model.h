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

/// Applies a TwtDeviceProfile to a PHY, to which it is aggregated. While the radio wakes, the PHY
/// still reports the sleep state.
class TwtDeviceModel : public Object
{
  public:
    static TypeId GetTypeId();
    TwtDeviceModel();
    ~TwtDeviceModel() override;

    /// Returns the model of a PHY. If the PHY has none, it first gets one with the ideal profile.
    static Ptr<TwtDeviceModel> Get(Ptr<WifiPhy> phy);
    /**
     * Gives a PHY a profile, before the run. Throws TwtConfigError for an impossible profile.
     *
     * If the node has exactly one WifiRadioEnergyModel when the run starts, TwtFitEnergyModel() is
     * applied to it. An IdealWifiManager is limited to the profile's maxMcs, though never below 7;
     * other rate managers are not limited.
     */
    static void Install(Ptr<WifiPhy> phy, const TwtDeviceProfile& profile);

    /// The profile that was installed, if any.
    const std::optional<TwtDeviceProfile>& FindProfile() const;
    /// Returns the installed profile, or the ideal one if none was installed.
    const TwtDeviceProfile& GetProfile() const;
    /// Fires the Waking trace source, which tells the meters that the sleeping radio starts to
    /// wake.
    void NotifyWaking();

    /// Fixes the random stream of the profile's powerError. Returns the number of streams used,
    /// which is 0 if the profile has no such error.
    int64_t AssignStreams(int64_t stream);

    /// Signature of the Waking trace source.
    using WakingCallback = void (*)();
    /// Signature of the Overhearing trace source.
    using OverhearingCallback = void (*)(Time end);

  private:
    /// Adds a random power error to the transmission that the PHY has just begun.
    void MissPower(WifiPhy* phy, Time duration);

    Ptr<UniformRandomVariable> m_powerError; ///< null until a profile has a powerError
    std::optional<TwtDeviceProfile> m_profile;
    TwtDeviceProfile m_ideal;
    TracedCallback<> m_wakingTrace;
    TracedCallback<Time> m_overhearingTrace;
};

/// @}

} // namespace ns3

#endif /* TWT_DEVICE_MODEL_H */
