// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SETUP_REQUESTER_H
#define TWT_SETUP_REQUESTER_H

#include "ns3/twt-device-profile.h"
#include "ns3/twt-information-header.h"
#include "ns3/twt-setup-header.h"
#include "ns3/twt-teardown-header.h"

#include <bitset>

namespace ns3
{

/// @addtogroup twt-mac-sta
/// @{

/**
 * A station's side of its agreements (IEEE 802.11ax-2021, 26.8.2 and 26.8.3.3). It asks for what
 * it wants. The AP accepts, rejects, or names other terms, which the station then demands, unless
 * it had demanded its own. The AP may also make or end an agreement unsolicited.
 */
class TwtSetupRequester
{
  public:
    /// Where the station's own request stands.
    enum class State
    {
        LISTENING, ///< it waits for a beacon
        ASKING,    ///< a request is due, or awaits its response
        MEMBER,    ///< the AP accepted
        REJECTED,  ///< the AP refused, or tore the agreement down
        WITHDRAWN  ///< the station wants no agreement
    };

    /// What a frame of the AP's did.
    enum class Effect
    {
        NONE,
        COUNTERED, ///< other terms are to be demanded
        ACCEPTED,
        REFUSED,
        UNWANTED ///< an Accept that is to be torn down
    };

    /// A set of flow identifiers.
    using Flows = std::bitset<TWT_MAX_FLOWS>;

    /// Of several requests, the state of the one that is least settled.
    State GetState() const;
    /// The individual agreements that the station asks for, or was given when it did.
    Flows GetFlows() const;

    /// The agreements that a TWT Information frame has suspended.
    const std::vector<TwtAgreement>& GetSuspended() const
    {
        return m_suspended;
    }

    /// The agreements that stand, the newest last.
    const std::vector<TwtAgreement>& GetAgreements() const
    {
        return m_agreements;
    }

    /**
     * Asks for a group in place of all else, or for an individual agreement beside those with other
     * flow identifiers. Of a broadcast agreement only the ID is read, and 0 means any group.
     */
    void SetRequest(TwtSetupCommand command, const TwtAgreement& agreement);
    /// Asks for nothing, and drops the agreements.
    void Withdraw();
    /// Stops asking for one individual agreement, and drops it.
    void WithdrawFlow(uint8_t flow);
    /// Goes back to its request, with no agreement, as when the station has lost its AP.
    void Reset();
    /// Stops asking until the next beacon.
    void Pause();

    /// Takes in a beacon, with its TWT element and its claim of TWT Responder Support, from a link.
    Effect ReceiveBeacon(const std::optional<TwtElement>& element,
                         bool responder,
                         Time now,
                         uint8_t link = 0);
    /// The next request, with a fresh dialog token. Only for the state ASKING.
    TwtSetupHeader MakeRequest(Time now);
    /// Takes in a Setup frame of the AP's, received at TSF now.
    Effect ReceiveSetup(const TwtSetupHeader& setup, Time now);
    /// Takes in a Teardown frame of the AP's.
    void ReceiveTeardown(const TwtTeardownHeader& teardown);
    /// Takes in a TWT Information frame, of either end.
    void ApplyInformation(const TwtInformationHeader& information, Time now);

    /// From now on, terms that this device would refuse are neither asked for nor taken.
    void SetDevice(const TwtDeviceProfile& device);

  private:
    /// One thing that the station asks for. The dialogs take turns.
    struct Request
    {
        TwtSetupCommand command{TwtSetupCommand::REQUEST};
        TwtAgreement terms{{}, false};
        State state{State::LISTENING};
        TwtSetupCommand nextCommand{TwtSetupCommand::REQUEST}; ///< the command of its next frame
        TwtAgreement nextTerms{};                              ///< the terms of its next frame
    };

    bool Takes(const TwtGroup& periods) const;
    /// The request that a frame about some terms concerns; null if there is none.
    Request* Find(const TwtAgreement& terms);
    /// Starts to ask, if a beacon allows that. Returns false if it does not.
    bool Begin(Request& request,
               const std::optional<TwtElement>& element,
               bool responder,
               Time now) const;
    Effect ReceiveAccept(const TwtAgreement& terms, bool solicited);

    TwtDeviceProfile m_device;
    std::vector<Request> m_requests{Request()}; ///< none once all are withdrawn
    Flows m_withdrawn;                          ///< one by one, and not asked for since
    uint8_t m_token{0};
    std::vector<TwtAgreement> m_agreements;
    std::vector<TwtAgreement> m_suspended;
};

/// @}

} // namespace ns3

#endif /* TWT_SETUP_REQUESTER_H */
