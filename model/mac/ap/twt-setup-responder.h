// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SETUP_RESPONDER_H
#define TWT_SETUP_RESPONDER_H

#include "../../schedule/twt-agreement-state.h"
#include "twt-ap-frame-exchange-manager.h"
#include "twt-bss-parameters.h"
#include "twt-station-table.h"

namespace ns3
{

/// @addtogroup twt-mac-ap
/// @{

/// The AP's side of the TWT Setup and Teardown dialogs with all its stations.
class TwtSetupResponder : public TwtActionListener
{
  public:
    /// Told of what the dialogs show and achieve.
    class Listener
    {
      public:
        virtual ~Listener() = default;
        /// A request has arrived, with an RSSI in dBm. It may be from any station.
        virtual void NotifyRequest(Mac48Address from, double rssi) = 0;
        /// The agreements to serve a station by are now these. They may be the same as before.
        virtual void NotifyAgreements(uint32_t station,
                                      const std::vector<TwtAgreement>& agreements) = 0;
        /// An SCS Request has arrived, from any station. Returns the response.
        virtual TwtScsHeader ReceiveScsRequest(Mac48Address from, const TwtScsHeader& request) = 0;
    };

    /// The references must outlive the responder.
    TwtSetupResponder(const TwtBssParameters& bss,
                      const TwtStationTable& stations,
                      Ptr<TwtApFrameExchangeManager> feManager,
                      Listener& listener);
    ~TwtSetupResponder() override;

    /// Takes in the station that is new in the table.
    void AddStation();
    /// Sets the group that a station is offered, and brings it there if it has shown TWT support.
    void Move(uint32_t station, uint32_t group);
    /// The same, but only a station that is in broadcast groups alone is brought there.
    void Offer(uint32_t station, uint32_t group);
    /// Adds a group to a station's agreements, or takes it from them.
    void SetMembership(uint32_t station, uint32_t group, bool member);
    /// Sets the group that it is offered, and has it follow its own to their new times, or leave
    /// those that are gone.
    void FollowGroups(uint32_t station, uint32_t group);
    /// Tears a station's agreements down.
    void Teardown(uint32_t station);
    /// Drops a station's agreements without a frame, as when it associates anew.
    void Reset(uint32_t station);
    const TwtAgreementState& GetState(uint32_t station) const;

  private:
    struct Station
    {
        TwtAgreementState state;
        uint32_t group{0};                 ///< that the plan gives it
        uint32_t queued{0};                ///< frames that have not ended
        TwtAgreement tornDown;             ///< by the last Teardown
        std::optional<TwtAgreement> offer; ///< the answer to its last request
        bool flexible{false}; ///< it has demanded no times, so the AP may move its periods
        EventId event;
    };

    void ReceiveSetup(Mac48Address from, const TwtSetupHeader& request, double rssi) override;
    void ReceiveTeardown(Mac48Address from, const TwtTeardownHeader& teardown) override;
    void ReceiveScs(Mac48Address from, const TwtScsHeader& scs) override;
    void NotifySetupSent(Mac48Address to, const TwtSetupHeader& setup, bool acknowledged) override;
    void NotifyTeardownSent(Mac48Address to,
                            const TwtTeardownHeader& teardown,
                            bool acknowledged) override;

    /// The terms that the AP can offer for a request, if any.
    std::optional<TwtAgreement> FindTerms(uint32_t station, const TwtAgreement& asked) const;
    /// Moves the individual periods of flexible stations together, if a request then fits, and
    /// returns its terms.
    std::optional<TwtAgreement> MakeRoom(uint32_t station, const TwtAgreement& asked);
    /// FindTerms() or, failing that, MakeRoom().
    std::optional<TwtAgreement> MakeOffer(uint32_t station,
                                          TwtSetupCommand command,
                                          const TwtAgreement& asked);
    /// Of a period with triggers.
    Time GetShortestDuration() const;
    /// Brings a station to some agreements, or to none, and keeps trying until it has acknowledged.
    void SetTargets(uint32_t station, std::vector<TwtAgreement> agreements);
    /// Reports a station's state after a change, and schedules the frame that it now needs.
    void Update(uint32_t station);
    void SendPendingFrame(uint32_t station);

    const TwtBssParameters& m_bss;
    const TwtStationTable& m_table;
    Ptr<TwtApFrameExchangeManager> m_feManager;
    Listener& m_listener;
    std::deque<Station> m_stations;
};

/// @}

} // namespace ns3

#endif /* TWT_SETUP_RESPONDER_H */
