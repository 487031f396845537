// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INSPECT_AIR_USE_H
#define TWT_INSPECT_AIR_USE_H

#include "twt-capture-trigger.h"

#include <map>

namespace ns3
{

/// Adds up the air time of each sender in a capture.
class TwtAirUse
{
  public:
    /// What one address sent. Times are in microseconds.
    struct Sender
    {
        std::optional<Mac48Address> bssid; ///< the last that its frames named
        std::optional<uint16_t> aid;       ///< the last that it was given
        uint64_t frames{0};                ///< MPDUs, Acks included
        uint64_t dataFrames{0};            ///< those with uplink data
        uint64_t untimedFrames{0};         ///< those whose PPDU has no known length
        uint64_t grants{0};                ///< User Info fields for it
        uint64_t answers{0};               ///< TB PPDUs
        double granted{0};                 ///< what the triggers asked for
        double triggered{0};               ///< in TB PPDUs
        double contended{0};               ///< in other PPDUs
    };

    /// A BSSID, and an AID in that BSS.
    using Aid = std::pair<Mac48Address, uint16_t>;

    /// Takes an Association Response. Earlier grants to the AID may have been another station's.
    void Associate(Mac48Address bssid, uint16_t aid, Mac48Address station);
    /// The station that has an AID, if the capture has shown it.
    std::optional<Mac48Address> FindStation(Mac48Address bssid, uint16_t aid) const;
    /// Takes every frame that is not damaged, in order.
    void Add(const TwtCapturedFrame& frame);
    /// The microseconds of a sender's last single-user PPDU, as far as it has been seen; 0 if not
    /// known.
    double GetLastAirtime(Mac48Address sender) const;
    /// Whether the last frame with a sender was the answer to a trigger.
    bool WasAnswer() const;
    /// Takes a trigger, after its frame.
    void Grant(const TwtCapturedFrame& frame, const TwtCapturedTrigger& trigger);

    std::map<Mac48Address, Sender> senders; ///< APs too
    std::map<Aid, Sender> unnamed;          ///< the grants to AIDs whose address is not known

  private:
    /// An AP's last trigger.
    struct Exchange
    {
        int64_t timeUs;
        double airtime;
        std::map<Mac48Address, bool> answered; ///< of those that it is known to name
        std::vector<TwtCapturedTrigger::User> users;
    };

    /// A sender's last single-user PPDU.
    struct Ppdu
    {
        std::optional<uint64_t> ampdu;
        std::size_t bytes{0};
        double airtime{0};
    };

    /// Ties an AID to the station that had it all along, which takes over its grants.
    void Identify(Mac48Address bssid, uint16_t aid, Mac48Address station);
    /// Does so by a frame that shows whose an AID is, for a capture that lacks the association.
    void IdentifyBy(const TwtCapturedFrame& frame);
    std::optional<Mac48Address> FindSender(const TwtCapturedFrame& frame);
    /// Does so by a TB PPDU, if only one of the trigger's users can have sent it.
    void IdentifyAnswer(const TwtCapturedFrame& frame,
                        const Exchange& exchange,
                        Mac48Address station);
    bool AddTriggered(const TwtCapturedFrame& frame, Mac48Address address);
    bool AddContended(const TwtCapturedFrame& frame, Mac48Address address);

    std::map<Aid, Mac48Address> m_stations;
    std::map<Mac48Address, Exchange> m_exchanges;
    std::map<Mac48Address, Ppdu> m_ppdus;
    std::optional<Mac48Address> m_lastSender;
    Mac48Address m_lastReceiver;
    bool m_wasAnswer{false};
};

} // namespace ns3

#endif /* TWT_INSPECT_AIR_USE_H */
