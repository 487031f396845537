// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STATION_SETUP_H
#define TWT_STATION_SETUP_H

#include "../policy/twt-station-policy.h"
#include "../sta/twt-deadline-queue.h"
#include "../sta/twt-setup-requester.h"
#include "twt-scs-dialog.h"

namespace ns3
{

/// @addtogroup twt-mac-station
/// @{

/**
 * Carries out a station's dialogs with its AP on one link: Block Ack, SCS, and TWT Setup and
 * Teardown. A TwtSetupRequester says what each frame means; this class sends and repeats them.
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
        /// adapted.
        virtual void NotifyAgreements(const std::vector<TwtAgreement>& before) = 0;
        /// IsNegotiating() may have changed.
        virtual void NotifyNegotiating() = 0;
        /// A request has come to nothing: the AP refused it, or else never answered.
        virtual void NotifySetupFailed(bool answered) = 0;
        /// An SCS dialog has ended, and whether the AP has taken the flows.
        virtual void NotifyFlowsDeclared(bool taken) = 0;
    };

    /// The references must outlive this object.
    TwtStationSetup(const TwtStaSettings& settings,
                    Ptr<TwtStaFrameExchangeManager> feManager,
                    const TwtDeadlineQueue& queue,
                    TwtScsDialog& scs,
                    Listener& listener);
    ~TwtStationSetup() override;

    /// The agreements in force, the newest last.
    const std::vector<TwtAgreement>& GetAgreements() const;
    /// Whether the station has management frames to send or to wait for, and so must stay awake.
    bool IsNegotiating() const;
    /// Fills in the agreements, the AP's groups and the fate of the last request.
    void CompleteObservation(TwtStationObservation& observation) const;

    /// Asks for something that frames can carry, or tears all agreements down.
    void SetRequest(const TwtRequest& request);
    /// Looks again at the last beacon after this event, since there is something new to ask for.
    void Restart();
    void ReceiveBeacon(Ptr<const WifiMpdu> beacon);
    void NotifyApLost();
    /// A frame has been queued, which may need Block Ack or may be a management frame.
    void NotifyEnqueue();
    /// Does what is due of the dialogs, and comes back until all is done.
    void Negotiate();

  private:
    void ReceiveSetup(Mac48Address from, const TwtSetupHeader& setup, double rssi) override;
    void ReceiveTeardown(Mac48Address from, const TwtTeardownHeader& teardown) override;
    void ReceiveScs(Mac48Address from, const TwtScsHeader& scs) override;
    void NotifySetupSent(Mac48Address to, const TwtSetupHeader& setup, bool acknowledged) override;
    void NotifyTeardownSent(Mac48Address to,
                            const TwtTeardownHeader& teardown,
                            bool acknowledged) override;

    /// Starts to ask, if the last beacon allows it.
    void ReadBeacon();
    void SendRequest();
    void Teardown();

    const TwtStaSettings& m_settings;
    Ptr<TwtStaFrameExchangeManager> m_feManager;
    const TwtDeadlineQueue& m_queue;
    TwtScsDialog& m_scs;
    Listener& m_listener;
    TwtSetupRequester m_requester;
    Ptr<const WifiMpdu> m_beacon; ///< the last of the present AP
    uint32_t m_tries{0};          ///< of the present request or teardown
    Time m_nextRequest;
    EventId m_event;
};

/// @}

} // namespace ns3

#endif /* TWT_STATION_SETUP_H */
