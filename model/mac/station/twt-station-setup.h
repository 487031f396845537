// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STATION_SETUP_H
#define TWT_STATION_SETUP_H

#include "../policy/twt-station-policy.h"
#include "../sta/twt-deadline-queue.h"
#include "../sta/twt-setup-requester.h"
#include "twt-scs-dialog.h"

#include <deque>
#include <map>
#include <variant>

namespace ns3
{

/// @addtogroup twt-mac-station
/// @{

/**
 * Carries out a station's dialogs with its AP, for all its links: Block Ack, SCS, and TWT Setup,
 * Teardown and Information. A TwtSetupRequester says what each frame means; this class sends and
 * repeats them. They go on a link that is in use, whichever link they are about.
 */
class TwtStationSetup : public TwtActionListener
{
  public:
    /// Told of what the dialogs achieve.
    class Listener
    {
      public:
        virtual ~Listener() = default;
        /// The agreements may have changed. The listener is to call Negotiate() when it has
        /// adapted. The flag is set if a TWT Setup frame is the cause.
        virtual void NotifyAgreements(const std::vector<TwtAgreement>& before, bool bySetup) = 0;
        /// Whether the radio of a link sleeps for good, having no use.
        virtual bool Dozes(const TwtStaFrameExchangeManager& link) const = 0;
        /// IsNegotiating() may have changed.
        virtual void NotifyNegotiating() = 0;
        /// A request has come to nothing: the AP refused it, or else never answered.
        virtual void NotifySetupFailed(bool answered) = 0;
        /// An SCS dialog has ended, and whether the AP has taken the flows.
        virtual void NotifyFlowsDeclared(bool taken) = 0;
    };

    /// The references must outlive this object.
    TwtStationSetup(const TwtStaSettings& settings,
                    std::vector<Ptr<TwtStaFrameExchangeManager>> feManagers,
                    const TwtDeadlineQueue& queue,
                    TwtScsDialog& scs,
                    Listener& listener);
    ~TwtStationSetup() override;

    /// The AP's address; its MLD address, if it has one.
    Mac48Address GetAp() const;
    /// The agreements in force, the newest last.
    const std::vector<TwtAgreement>& GetAgreements() const;
    /// Whether the station has management frames to send or to wait for, and so must stay awake.
    bool IsNegotiating() const;
    /// Whether those frames go on a link.
    bool Uses(const TwtStaFrameExchangeManager& link) const;
    /// Fills in the agreements, the AP's groups and the fate of the last request.
    void CompleteObservation(TwtStationObservation& observation) const;

    /// See TwtSetupRequester.
    TwtSetupRequester::Flows GetFlows() const;
    /// Asks for something that frames can carry.
    void Ask(const TwtRequest::Entry& entry);
    /// Tears one individual agreement down, or stops asking for it.
    void Withdraw(uint8_t flow);
    /// The same for all.
    void WithdrawAll();
    /// Sends a TWT Information frame. Returns false if it names no agreement that is held.
    bool Inform(const TwtInformationHeader& information);
    /// Looks again at the last beacon after this event, since there is something new to ask for.
    void Restart();
    void ReceiveBeacon(Ptr<TwtStaFrameExchangeManager> link, Ptr<const WifiMpdu> beacon);
    void NotifyApLost();
    /// A frame has been queued, which may need Block Ack or may be a management frame.
    void NotifyEnqueue();
    /// Does what is due of the dialogs, and comes back until all is done.
    void Negotiate();

  private:
    /// A frame that tells the AP of something, and has no response.
    struct Notice
    {
        std::variant<TwtTeardownHeader, TwtInformationHeader> body;
        uint8_t link; ///< that it is about
    };

    void ReceiveInformation(Mac48Address from, const TwtInformationHeader& information) override;
    void NotifyInformationSent(Mac48Address to, bool acknowledged) override;
    void ReceiveSetup(Mac48Address from, const TwtSetupHeader& setup, double rssi) override;
    void ReceiveTeardown(Mac48Address from, const TwtTeardownHeader& teardown) override;
    void ReceiveScs(Mac48Address from, const TwtScsHeader& scs) override;
    void NotifySetupSent(Mac48Address to, const TwtSetupHeader& setup, bool acknowledged) override;
    void NotifyTeardownSent(Mac48Address to,
                            const TwtTeardownHeader& teardown,
                            bool acknowledged) override;

    /// Starts to ask, if the last beacon allows it.
    void ReadBeacon();
    /// Moves the dialogs off a link that has come to doze.
    void ChooseLink();

    void SendRequest();
    /// The agreements in force, and then those that are suspended.
    std::vector<TwtAgreement> ListHeld() const;
    /// Makes a change to the agreements, and tells the listener.
    void Change(const std::function<void()>& change);
    /// Sends the first notice, unless one is on its way.
    void SendNotice();
    /// Goes on to the next notice, or repeats this one.
    void EndNotice(bool acknowledged);

    const TwtStaSettings& m_settings;
    std::vector<Ptr<TwtStaFrameExchangeManager>> m_feManagers;
    Ptr<TwtStaFrameExchangeManager> m_feManager; ///< the one that carries the dialogs
    const TwtDeadlineQueue& m_queue;
    TwtScsDialog& m_scs;
    Listener& m_listener;
    TwtSetupRequester m_requester;
    std::map<uint8_t, Ptr<const WifiMpdu>> m_beacons; ///< the last of the present AP, by link ID
    uint32_t m_heard{0};                              ///< so many of its beacons in all
    bool m_ready{false};                              ///< it knows enough of the AP to ask
    uint32_t m_tries{0};                              ///< of the present request
    std::deque<Notice> m_notices; ///< they go one at a time, ahead of any request
    bool m_noticeIsQueued{false};
    uint32_t m_noticeTries{0};
    Time m_nextRequest;
    EventId m_event;
};

/// @}

} // namespace ns3

#endif /* TWT_STATION_SETUP_H */
