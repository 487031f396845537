// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STATION_RECORDER_H
#define TWT_STATION_RECORDER_H

#include "../../audit/twt-run-record.h"

#include "ns3/mac48-address.h"
#include "ns3/twt-agreement.h"

namespace ns3
{

/// @addtogroup twt-mac-recorders
/// @{

class WifiMac;
class WifiPhy;
class WifiPhyStateHelper;

/// Follows the radio, the associations and the agreements of one station, for an AP's audit.
class TwtStationRecorder : public SimpleRefCount<TwtStationRecorder>
{
  public:
    /**
     * @param mac of a station that has a TwtStationManager
     * @param ap the addresses of the AP that audits it
     * @param beaconGap the time between the beacons that it listens for
     */
    void Connect(Ptr<WifiMac> mac, std::vector<Mac48Address> ap, const Time& beaconGap);

    /// Whether its last association was with another AP, which then audits it.
    bool IsElsewhere() const;
    /// Whether it has ever gone from this AP to another, which this one cannot have noticed.
    bool HasRoamedAway() const;
    /// When it first received a packet from another AP; Time::Max() if it never has.
    Time GetFirstPacketElsewhere() const;
    /// Of its last agreement; of several, the most frequent.
    const std::optional<TwtGroup>& GetPeriods() const;
    /// When its first PHY entered its present state.
    Time GetStateEnd() const;

    /// What its radios have done since it was connected, given their present states. Of several,
    /// the time asleep is their mean.
    TwtStationRecord MakeRecord(const std::vector<Ptr<WifiPhyStateHelper>>& states) const;
    /// Fills in its associations and agreements, in a BSS whose traffic began at a time.
    void Complete(TwtStationRecord& record, bool hasGroups, const Time& traffic) const;

  private:
    using Lack = TwtStationRecord::Lack;

    /// A span in which it heard no beacon.
    struct Silence
    {
        Time from;
        Time to;
        bool disassociated;
    };

    void ConnectPhy(Ptr<WifiPhy> phy);
    void NotifyAssociation(Mac48Address ap);
    void NotifyContact();
    void NotifyJoined(uint8_t id, const TwtGroup& periods);
    void NotifyLeft(uint8_t id, const TwtGroup& periods);
    /// The silence that lasts until now, if it is too long.
    std::optional<Silence> FindSilence() const;
    Lack FindLack(bool hasGroups) const;

    TwtStationRecord m_record;
    std::vector<Mac48Address> m_ap;
    Time m_beaconGap;
    Time m_added;
    std::vector<Time> m_stateEnds; ///< by PHY
    bool m_associated{false};
    bool m_here{false}; ///< its last association was with m_ap
    bool m_roamedAway{false};
    Time m_firstPacketElsewhere{Time::Max()};
    bool m_heardBeacon{false};
    std::optional<Time> m_firstAssociated;
    std::optional<Time> m_lastContact; ///< its last beacon or association
    std::vector<Silence> m_silences;
    std::vector<TwtAgreement> m_agreements; ///< of which only the IDs and periods are known
    std::optional<Time> m_firstJoined;
    Time m_joined;              ///< since when it has had an agreement without a break
    Time m_lastJoined;          ///< when it got its newest agreement, or moved one
    Time m_changed;             ///< when it last got another interval or duration
    Lack m_failure{Lack::NONE}; ///< of its last request
};

/// @}

} // namespace ns3

#endif /* TWT_STATION_RECORDER_H */
