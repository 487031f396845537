// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_BACKLOG_ESTIMATE_H
#define TWT_BACKLOG_ESTIMATE_H

#include "ns3/nstime.h"

#include <array>

namespace ns3
{

/// What the AP believes that one station holds, from the Queue Size subfields of its frames.
class TwtBacklogEstimate
{
  public:
    /**
     * @param mpduBytes the size of the station's data frames
     * @param lifetime after this long, all that a report counted has been sent or has expired
     */
    TwtBacklogEstimate(uint32_t mpduBytes, Time lifetime);

    /**
     * Takes in one frame. A report counts the data frames that travel with it.
     *
     * @param now the time of reception
     * @param exchange a number that is the same for all frames of a PPDU, and never 0
     * @param tid the frame's TID
     * @param queueSize the subfield, in units of 256 bytes
     * @param hasData false for a QoS Null frame
     */
    void Hear(Time now, uint64_t exchange, uint8_t tid, uint8_t queueSize, bool hasData);

    /// The packets held; 0 also when nothing is known. Reports stop counting at 64,768 bytes.
    uint32_t Get(Time now) const;

    /// When the station last reported.
    Time GetLastHeard() const
    {
        return m_lastHeard;
    }

  private:
    struct Report
    {
        uint64_t exchange{0};
        uint32_t packets{0};
        Time time;
    };

    uint32_t m_mpduBytes;
    Time m_lifetime;
    std::array<Report, 8> m_reports;
    Time m_lastHeard;
};

} // namespace ns3

#endif /* TWT_BACKLOG_ESTIMATE_H */
