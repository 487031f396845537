// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SLEEP_CONTROLLER_H
#define TWT_SLEEP_CONTROLLER_H

#include "../../compat/twt-signal-filter.h"
#include "twt-sta-fem.h"
#include "twt-wake-schedule.h"

namespace ns3
{

/// Puts a station's PHY to sleep and wakes it, at moments that ns-3 can bear.
class TwtSleepController
{
  public:
    /**
     * @param phy the station's
     * @param fem likewise
     * @param filtered whether the PHY is spared the signals that it would sleep through
     * @param advise asked at each Update(), and again when its advice runs out
     */
    TwtSleepController(Ptr<WifiPhy> phy,
                       Ptr<TwtStaFem> fem,
                       bool filtered,
                       std::function<TwtWakeSchedule::Advice()> advise);
    ~TwtSleepController();

    /// Follows the advice as it is now.
    void Update();

  private:
    /// Notes until when the PHY sleeps: a past time if it is awake.
    void SetAsleepUntil(Time until);

    bool m_enrols; ///< with the filter, at the first sleep
    TwtSignalFilter::Sleeper* m_sleeper{nullptr};
    Ptr<WifiPhy> m_phy;
    Ptr<TwtStaFem> m_fem;
    std::function<TwtWakeSchedule::Advice()> m_advise;
    Time m_lastIdle;
    EventId m_event;
};

} // namespace ns3

#endif /* TWT_SLEEP_CONTROLLER_H */
