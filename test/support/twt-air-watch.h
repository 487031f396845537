// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_AIR_WATCH_H
#define TWT_AIR_WATCH_H

#include "ns3/ctrl-headers.h"
#include "ns3/net-device-container.h"
#include "ns3/twt-scheduler-manager.h"

#include <set>

namespace ns3
{

class WifiMacHeader;
class WifiPsdu;
class WifiTxVector;

/// Checks, from the PHYs' own traces, the rules that must hold in every TWT run.
class TwtAirWatch
{
  public:
    /// Make it before the run, and keep it until the run ends.
    TwtAirWatch(Ptr<NetDevice> ap,
                const NetDeviceContainer& stations,
                Ptr<TwtSchedulerManager> manager);

    /// The rules that were broken, each with its first time; empty if none was.
    std::string GetViolations() const;

    bool exactPowers{
        true}; ///< require the powers that were asked for, as an AP that knows the loss can

    std::string dialog;             ///< the commands of the Setup frames, retries left out
    uint32_t teardowns{0};          ///< Teardown frames, retries left out
    uint32_t refusals{0};           ///< reported by stations
    uint32_t silences{0};           ///< requests that stations gave up
    uint32_t downlinkData{0};       ///< PPDUs with data for the stations
    uint32_t downlinkToSleepers{0}; ///< of those
    uint32_t widestDownlink{0};     ///< the most users of one HE MU PPDU
    std::set<uint8_t> tids;         ///< of the data in TB PPDUs
    uint32_t basicTriggers{0};      ///< sent
    uint32_t polls{0};              ///< sent
    uint32_t grants{0};             ///< made by the allocator
    uint32_t answers{0};            ///< TB PPDUs in answer to Basic Triggers
    uint32_t blockAckRequests{0};   ///< in TB PPDUs
    uint32_t setups{0};             ///< TWT Setup frames sent, retries included
    uint32_t edcaData{0};           ///< data PPDUs that stations contended for
    uint32_t dataMpdus{0};          ///< sent in TB PPDUs
    uint32_t receivedMpdus{0};      ///< of those
    double worstSnrError{0}; ///< dB between a received MPDU's SNR and the allocator's power * gain
    std::vector<double> radiated; ///< joules in TB PPDUs, by station

    /// The triggers of one service period.
    struct Period
    {
        uint32_t basicTriggers{0};
        uint32_t polls{0};
    };

    std::map<std::pair<uint32_t, Time>, Period> periods; ///< that had any, by group and end

  private:
    struct UserInfo
    {
        uint32_t ru; ///< the RU Allocation subfield
        int mcs;
    };

    void Require(bool condition, const std::string& rule);
    void NoteGroups();
    /// Whether some group has had a timeline when the AP sent a frame.
    bool IsAnnounced(const TwtGroup& periods) const;
    void WatchAp(Ptr<NetDevice> ap);
    void WatchStation(uint32_t station);
    void SeeTwtFrame(Ptr<const WifiPsdu> psdu);
    void SeeDownlink(const WifiMacHeader& header);
    void SeeTrigger(Ptr<const WifiPsdu> psdu);
    void SeeUplink(uint32_t station,
                   Ptr<const WifiPsdu> psdu,
                   const WifiTxVector& vector,
                   double watts,
                   Time length);

    NetDeviceContainer m_stations;
    Ptr<TwtSchedulerManager> m_manager;
    std::map<std::string, Time> m_violations;
    std::map<uint32_t, TwtAllocationRecord> m_grants; ///< of the current Basic Trigger
    TwtTrigger m_trigger;
    CtrlTriggerHeader m_header;
    std::map<uint16_t, UserInfo> m_userInfo; ///< read from its bytes, by AID
    Time m_periodEnd;
    std::vector<TwtGroup> m_groups;
};

} // namespace ns3

#endif /* TWT_AIR_WATCH_H */
