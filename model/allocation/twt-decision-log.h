// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_DECISION_LOG_H
#define TWT_DECISION_LOG_H

#include "ns3/log.h"

#include <utility>

namespace ns3
{

/// @addtogroup twt-allocation
/// @{

/**
 * Keeps the decisions of this thread out of the log, while it lasts. Planners and audits try
 * thousands of periods that never happen, on threads that ns-3's log is not made for.
 */
class TwtUnloggedTrial
{
  public:
    TwtUnloggedTrial()
        : m_outer(std::exchange(Flag(), true))
    {
    }

    ~TwtUnloggedTrial()
    {
        Flag() = m_outer;
    }

    TwtUnloggedTrial(const TwtUnloggedTrial&) = delete;
    TwtUnloggedTrial& operator=(const TwtUnloggedTrial&) = delete;

    /// Whether this thread is in one.
    static bool IsActive()
    {
        return Flag();
    }

  private:
    static bool& Flag()
    {
        thread_local bool active = false;
        return active;
    }

    bool m_outer;
};

/// Whether the component of this source logs decisions now. Test it before work done only for logs.
#ifdef NS3_LOG_ENABLE
#define TWT_LOGS_DECISIONS() (g_log.IsEnabled(LOG_DEBUG) && !TwtUnloggedTrial::IsActive())
#else
#define TWT_LOGS_DECISIONS() false
#endif

/// NS_LOG_DEBUG about a station with an index, for code that also runs in trials.
#define TWT_LOG_STATION(station, ...)                                                              \
    do                                                                                             \
    {                                                                                              \
        if (TWT_LOGS_DECISIONS())                                                                  \
        {                                                                                          \
            NS_LOG_DEBUG("station " << (station) + 1 << __VA_ARGS__);                              \
        }                                                                                          \
    } while (false)

/// @}

} // namespace ns3

#endif /* TWT_DECISION_LOG_H */
