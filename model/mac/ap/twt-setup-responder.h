// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SETUP_RESPONDER_H
#define TWT_SETUP_RESPONDER_H

#include "../../schedule/twt-agreement-state.h"
#include "../../schedule/twt-broadcast-schedule.h"
#include "../peers/twt-bss-parameters.h"
#include "../peers/twt-individual-offers.h"
#include "../peers/twt-peer-table.h"
#include "twt-ap-frame-exchange-manager.h"

#include <set>

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

/**
 * The AP's side of the TWT Setup and Teardown dialogs, for all its links. It brings stations into
 * the groups that the schedule gives them, and follows their individual agreements. A frame goes on
 * a link where its station is awake, whichever link it is about.
 */
class TwtSetupResponder : public TwtActionListener
{
  public:
    /// Told of what the dialogs show and achieve.
    class Listener
    {
      public:
        virtual ~Listener() = default;
        /// Any station asks for a group or for an individual agreement. The RSSI is in dBm.
        virtual void NotifyRequest(Mac48Address from,
                                   uint8_t link,
                                   double rssi,
                                   bool broadcast) = 0;
        /// The agreements to serve a station by are now these. They may be the same as before.
        virtual void NotifyAgreements(uint32_t station,
                                      const std::vector<TwtAgreement>& agreements) = 0;
        /// An SCS Request has arrived, from any station. Returns the response.
        virtual TwtScsHeader ReceiveScsRequest(Mac48Address from, const TwtScsHeader& request) = 0;
    };

    /// The references must outlive the responder. The managers are those of the links, by their
    /// IDs.
    TwtSetupResponder(const TwtBssParameters& bss,
                      const TwtPeerTable& peers,
                      const TwtBroadcastSchedule& schedule,
                      std::vector<Ptr<TwtApFrameExchangeManager>> feManagers,
                      Listener& listener);
    ~TwtSetupResponder() override;

    /// Takes in the station that is new in the table.
    void AddStation();
    /// Brings a station to its groups in the schedule, if it takes part in broadcast TWT.
    void FollowSchedule(uint32_t station);
    /// Has any station that has shown TWT support take part, beside or in place of its own terms.
    void Invite(uint32_t station, bool exclusive);
    /// Brings a station to its groups and to just these individual agreements. One that has not yet
    /// shown TWT support gets them when it asks for a group.
    void Assign(uint32_t station, std::vector<TwtAgreement> agreements);
    /// The same once the station has asked for a group, unless it has since chosen otherwise or
    /// been dismissed.
    void Propose(uint32_t station, std::vector<TwtAgreement> agreements);
    /// Tears a station's agreements down.
    void Teardown(uint32_t station);
    /// Drops a station's agreements without a frame, as when it associates anew.
    void Reset(uint32_t station);
    /// A station that was free to sleep has been heard on a link, so any frame that is due to it
    /// can go.
    void NotifyAwake(uint32_t station, uint8_t link);
    /// The stations to which a frame is due.
    const std::set<uint32_t>& GetAwaited() const;

    const TwtAgreementState& GetState(uint32_t station) const;
    /// The places of the groups that a station is in, or on its way to.
    std::vector<uint32_t> GetGroups(uint32_t station) const;
    /// Whether it has an individual agreement, or is on its way to one.
    bool HasIndividualAgreement(uint32_t station) const;

    /// Whether it holds one because it asked for them.
    bool HasOwnTerms(uint32_t station) const;

  private:
    struct Station
    {
        TwtAgreementState state;
        /// It has joined a group or asked for one in vain, and has not left of its own accord.
        bool wantsGroup{false};
        bool hasAsked{false};               ///< for anything, since it associated
        bool ownTerms{false};               ///< its individual terms are ones that it asked for
        bool toreDown{false};               ///< it has torn such terms down since its last request
        std::vector<TwtAgreement> assigned; ///< the individual ones of the last Assign()
        uint32_t queued{0};                 ///< frames that have not ended
        TwtAgreement tornDown;              ///< by the last Teardown

        EventId event;
    };

    void NotifyLink(uint8_t link) override;
    void ReceiveSetup(Mac48Address from, const TwtSetupHeader& request, double rssi) override;
    void ReceiveTeardown(Mac48Address from, const TwtTeardownHeader& teardown) override;
    void ReceiveScs(Mac48Address from, const TwtScsHeader& scs) override;
    void ReceiveInformation(Mac48Address from, const TwtInformationHeader& information) override;
    void NotifySetupSent(Mac48Address to, const TwtSetupHeader& setup, bool acknowledged) override;
    void NotifyTeardownSent(Mac48Address to,
                            const TwtTeardownHeader& teardown,
                            bool acknowledged) override;

    /// The agreements that the schedule gives a station, after its individual ones if those stay.
    std::vector<TwtAgreement> ListScheduled(uint32_t station, bool keepIndividual) const;

    /// Makes terms that are accepted a target, in place of those of the other kind.
    void Accept(uint32_t station, const TwtAgreement& terms);
    /// All periods that individual ones are to keep clear of.
    TwtIndividualOffers::Schedule GetSchedule() const;
    /// The terms that the AP can offer for a request, if any. It may move others to make room.
    std::optional<TwtAgreement> MakeOffer(uint32_t station,
                                          TwtSetupCommand command,
                                          const TwtAgreement& asked);
    /// Brings a station to some agreements, or to none, and keeps trying until it has acknowledged.
    void SetTargets(uint32_t station, std::vector<TwtAgreement> agreements);
    /// Reports a station's state after a change, and schedules the frame that it now needs.
    void Update(uint32_t station);
    void SendPendingFrame(uint32_t station, uint8_t link);
    const TwtPeerPowerState& GetPowerState(uint32_t station, uint8_t link) const;
    /// The link on which a station was last heard.
    uint8_t FindLastLink(uint32_t station) const;

    const TwtBssParameters& m_bss;
    TwtIndividualOffers m_offers;
    std::set<uint32_t> m_awaited;
    const TwtPeerTable& m_peers;
    const TwtBroadcastSchedule& m_schedule;
    std::vector<Ptr<TwtApFrameExchangeManager>> m_feManagers;
    uint8_t m_link{0}; ///< on which the last frame came
    Listener& m_listener;
    std::deque<Station> m_stations;
};

/// @}

} // namespace ns3

#endif /* TWT_SETUP_RESPONDER_H */
