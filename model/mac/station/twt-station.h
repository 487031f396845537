// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_STATION_H
#define TWT_STATION_H

#include "../common/twt-declaration.h"
#include "../common/twt-queue-meter.h"
#include "twt-sta-link.h"
#include "twt-station-mac-settings.h"

namespace ns3
{

/// @addtogroup twt-mac-station
/// @{

/// A TWT station at work. It owns what its links share: the queue, the dialogs, the flows and the
/// MAC's settings.
class TwtStation : private TwtStaLink::Listener,
                   private TwtStationSetup::Listener,
                   private TwtQueueListener
{
  public:
    /// The trace sources of the TwtStationManager.
    struct Traces
    {
        const TracedCallback<uint8_t, const TwtGroup&>& joined;
        const TracedCallback<uint8_t, const TwtGroup&>& left;
        const TracedCallback<bool>& setupFailed;
        const TracedCallback<bool>& flowsDeclared;
        const TracedCallback<Ptr<const Packet>, TwtOutcome>& drop;
    };

    /// The references must outlive the station.
    TwtStation(const TwtStaSettings& settings, const Traces& traces);
    ~TwtStation() override;

    /// Takes charge of a MAC. Throws TwtConfigError if it cannot run TWT.
    void Attach(Ptr<WifiMac> mac);
    /// Sets the MAC up, once the script can no longer change it.
    void Start();
    /// Applies a change of the settings. Returns false, and notes that, if it comes too late.
    bool ApplySetting(const std::string& name);

    /**
     * Asks for a group in place of all else, or for one more individual agreement. Throws
     * TwtConfigError if no frame can carry it or the device refuses it.
     */
    void Ask(const TwtRequest::Entry& entry);
    /// Ends what a request does not list, and asks for some of its entries. It throws likewise.
    void SetRequest(const TwtRequest& request, const std::vector<TwtRequest::Entry>& changed);
    /// Ends one individual agreement.
    void Withdraw(uint8_t flow);
    /// Suspends one, or names its next start. Returns false if the station does not hold it.
    bool Inform(uint8_t flow, std::optional<Time> next);
    /// As in TwtStationManager.
    void DeclareFlows(const std::vector<Ptr<TwtTraffic>>& flows);
    /// Lets a policy act on the station, and tells it of packets if it ends periods early.
    void SetPolicy(Ptr<TwtStationPolicy> policy);

    std::vector<TwtAgreement> GetAgreements() const;
    /// What the station knows now. The fields on the last decision are left empty.
    TwtStationObservation Observe() const;

  private:
    // From the dialogs
    void NotifyAgreements(const std::vector<TwtAgreement>& before, bool bySetup) override;
    bool Dozes(const TwtStaFrameExchangeManager& link) const override;
    void NotifyNegotiating() override;
    void NotifySetupFailed(bool answered) override;
    void NotifyFlowsDeclared(bool taken) override;
    // From the links
    void NotifyBeacon(Time loss) override;
    bool SkipsPeriods(Mac48Address ap) const override;
    // From the queue
    void NotifyEnqueue(Ptr<const WifiMpdu> mpdu) override;
    void NotifyBacklog(bool holds) override;
    Time GetWaitForPeriod() const override;
    bool EndsPeriodsEarly() const override;
    Time GetSecondChance() const override;
    void NotifyDrop(Ptr<const Packet> packet, TwtOutcome reason) override;
    // From the MAC's traces
    void NotifyDisassociation(Mac48Address ap);
    void NotifyTx(Ptr<const Packet> packet) const;
    void NotifyRx(Ptr<const Packet> packet);

    void NotifyPsduTx(const WifiPsdu& psdu, const WifiTxVector& vector);

    /// Suspends all its individual agreements, or resumes them on their timelines.
    void Suspend(bool suspend);
    /// Passes the present settings on to the parts.
    void Configure();
    /// The entry as frames can carry it. Throws TwtConfigError if it cannot be asked for.
    TwtRequest::Entry Round(TwtRequest::Entry entry) const;
    /// Throws TwtConfigError unless the device can hold so many individual agreements.
    void CheckCount(std::size_t agreements) const;
    /// Does something to the dialogs: now, or else once the station is attached.
    void Tell(const std::function<void(TwtStationSetup&)>& action);
    /// The agreement whose period starts next; nothing if there is none.
    std::optional<TwtAgreement> FindNextAgreement() const;

    const TwtStaSettings& m_settings;
    Traces m_traces;
    Ptr<WifiMac> m_mac;
    Ptr<TwtDeclaration> m_declaration;
    Ptr<TwtStationPolicy> m_policy;                                    ///< if it ends periods early
    std::vector<std::function<void(TwtStationSetup&)>> m_earlyActions; ///< made before Attach()
    std::optional<TwtStationMacSettings> m_macSettings;                ///< from Start() on
    TwtScsDialog m_scs;
    std::optional<TwtDeadlineQueue> m_queue;
    Ptr<TwtQueueMeter> m_uplink;
    uint64_t m_received{0};
    std::optional<TwtStationSetup> m_setup;           ///< from Attach() on
    std::vector<std::unique_ptr<TwtStaLink>> m_links; ///< in the order of the PHYs
};

/// @}

} // namespace ns3

#endif /* TWT_STATION_H */
