// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SLEEP_CONTROLLER_H
#define TWT_SLEEP_CONTROLLER_H

#include "../../compat/radio/twt-signal-filter.h"
#include "twt-sta-frame-exchange-manager.h"

#include "ns3/twt-device-model.h"

namespace ns3
{

/// @addtogroup twt-mac-sta
/// @{

/// Puts a station's PHY to sleep and wakes it, at moments that ns-3 can bear.
class TwtSleepController
{
  public:
    /// Controls the PHY of a link. The source must outlive the controller.
    TwtSleepController(Ptr<TwtStaFrameExchangeManager> feManager,
                       const TwtPowerStateSource& source);
    ~TwtSleepController();

    /// Sets whether the PHY is spared the signals that it would sleep through, before it first
    /// sleeps.
    void SetSkipSignals(bool skip);
    /// Brings the PHY to the state that the source asks for now.
    void Update();

  private:
    /// Notes until when the PHY sleeps: a past time if it is awake.
    void SetAsleepUntil(Time until);

    /// Starts to wake, if that has not begun, and resumes once the radio is up. Returns when to
    /// look again.
    Time Wake(const TwtDozeSchedule::PowerState& state);
    /// Sleeps if the gap is long enough and the medium allows. Returns the same.
    Time Sleep(const TwtDozeSchedule::PowerState& state);

    bool m_skipSignals{false};
    TwtSignalFilter::Sleeper* m_sleeper{nullptr};
    Ptr<WifiPhy> m_phy;
    Ptr<TwtStaFrameExchangeManager> m_feManager;
    const TwtPowerStateSource& m_source;
    Ptr<TwtDeviceModel> m_device;
    std::optional<Time> m_up; ///< when a radio that is waking will be
    Time m_lastIdle;
    EventId m_event;
};

/// @}

} // namespace ns3

#endif /* TWT_SLEEP_CONTROLLER_H */
