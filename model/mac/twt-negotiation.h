// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_NEGOTIATION_H
#define TWT_NEGOTIATION_H

#include "ns3/twt-setup-header.h"

namespace ns3
{

/**
 * A station's side of joining a broadcast TWT (IEEE 802.11ax-2021, 26.8.3.3). It requests an
 * announced group; the AP accepts, rejects, or names another group, which it then demands.
 */
class TwtNegotiation
{
  public:
    /// Where the dialog stands.
    enum class State
    {
        LISTENING, ///< no group has been announced
        ASKING,    ///< a request is due, or awaits its response
        MEMBER,    ///< the AP accepted
        REJECTED   ///< the AP refused
    };

    State GetState() const
    {
        return m_state;
    }

    /// Takes in the element of a beacon.
    void HearAnnouncement(const TwtElement& element);
    /// The next request, with a fresh dialog token. Only for the state ASKING.
    TwtSetupHeader MakeRequest();
    /// Takes in a Setup frame of the AP, received at TSF now. Returns false if it was ignored.
    bool HearResponse(const TwtSetupHeader& response, Time now);

    /// The Broadcast TWT ID that was accepted. Only for the state MEMBER.
    uint8_t GetId() const
    {
        return m_wanted.sets.front().id;
    }

    /// The periods that were accepted. Only for the state MEMBER.
    const TwtGroup& GetGroup() const
    {
        return m_group;
    }

  private:
    State m_state{State::LISTENING};
    TwtElement m_wanted;
    uint8_t m_token{0};
    TwtGroup m_group;
};

/**
 * The AP's response to a request.
 *
 * @param request the station's frame
 * @param planned an element with the one set that the station should join, if there is one
 */
TwtSetupHeader TwtAnswerRequest(const TwtSetupHeader& request,
                                const std::optional<TwtElement>& planned);

} // namespace ns3

#endif /* TWT_NEGOTIATION_H */
