// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_SETUP_REQUESTER_H
#define TWT_SETUP_REQUESTER_H

#include "ns3/twt-device-profile.h"
#include "ns3/twt-setup-header.h"
#include "ns3/twt-teardown-header.h"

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
        WITHDRAWN  ///< the station wants none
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

    State GetState() const
    {
        return m_state;
    }

    /// The agreements that stand, the newest last. There are two while the station is moved.
    const std::vector<TwtAgreement>& GetAgreements() const
    {
        return m_agreements;
    }

    /// Sets what to ask for. Of a broadcast agreement only the ID is read, and 0 means any group.
    void SetRequest(TwtSetupCommand command, const TwtAgreement& agreement);
    /// Asks for nothing, and drops the agreements.
    void Withdraw();
    /// Goes back to its request, with no agreement, as when the station has lost its AP.
    void Reset();
    /// Stops asking until the next beacon.
    void Pause();

    /// Takes in a beacon, with its TWT element and its claim of TWT Responder Support.
    Effect ReceiveBeacon(const std::optional<TwtElement>& element, bool responder, Time now);
    /// The next request, with a fresh dialog token. Only for the state ASKING.
    TwtSetupHeader MakeRequest(Time now);
    /// Takes in a Setup frame of the AP's, received at TSF now.
    Effect ReceiveSetup(const TwtSetupHeader& setup, Time now);
    /// Takes in a Teardown frame of the AP's.
    void ReceiveTeardown(const TwtTeardownHeader& teardown);

    /// From now on, terms that this device would refuse are neither asked for nor taken.
    void SetDevice(const TwtDeviceProfile& device);

  private:
    bool Takes(const TwtGroup& periods) const;

    TwtDeviceProfile m_device;
    State m_state{State::LISTENING};
    TwtSetupCommand m_requestCommand{TwtSetupCommand::REQUEST};
    TwtAgreement m_request{{}, false};
    TwtSetupCommand m_command{TwtSetupCommand::REQUEST}; ///< of the next request
    TwtAgreement m_terms;                                ///< likewise
    uint8_t m_token{0};
    std::vector<TwtAgreement> m_agreements;
};

/// @}

} // namespace ns3

#endif /* TWT_SETUP_REQUESTER_H */
