// SPDX-License-Identifier: GPL-2.0-only

#include "twt-scs-requester.h"

#include <algorithm>

namespace ns3
{

void
TwtScsRequester::SetFlows(std::vector<TwtQosCharacteristics> flows)
{
    m_flows = std::move(flows);
    m_pending = !m_flows.empty() || m_known > 0;
    m_taken = false;
    m_token = m_token % UINT8_MAX + 1; // the answer to an earlier request no longer counts
}

void
TwtScsRequester::Reset()
{
    m_known = 0;
    SetFlows(m_flows);
}

bool
TwtScsRequester::OnlySends() const
{
    return m_taken && !m_flows.empty() &&
           std::all_of(m_flows.begin(), m_flows.end(), [](const TwtQosCharacteristics& flow) {
               return flow.direction == 0 && flow.delayBound > 0;
           });
}

TwtScsHeader
TwtScsRequester::MakeRequest()
{
    TwtScsHeader request;
    request.dialogToken = m_token;
    for (std::size_t i = 0; i < std::max(m_flows.size(), m_known); ++i)
    {
        TwtScsHeader::Stream& stream = request.streams.emplace_back();
        stream.id = i + 1;
        stream.type = i >= m_flows.size() ? TwtScsHeader::REMOVE
                      : i < m_known       ? TwtScsHeader::CHANGE
                                          : TwtScsHeader::ADD;
        stream.characteristics = i < m_flows.size() ? std::optional(m_flows[i]) : std::nullopt;
    }
    m_known = request.streams.size();
    return request;
}

std::optional<bool>
TwtScsRequester::ReceiveResponse(const TwtScsHeader& response)
{
    if (!m_pending || !response.response || response.dialogToken != m_token)
    {
        return std::nullopt;
    }
    m_pending = false;
    m_taken = std::all_of(
        response.streams.begin(),
        response.streams.end(),
        [](const TwtScsHeader::Stream& stream) { return stream.status == TwtScsHeader::SUCCESS; });
    m_known = m_taken ? m_flows.size() : m_known;
    return m_taken;
}

} // namespace ns3
