// SPDX-License-Identifier: GPL-2.0-only

#include "twt-peer-rate-manager.h"

#include "twt-compat.h"

#include "ns3/wifi-tx-vector.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtPeerRateManager);

TypeId
TwtPeerRateManager::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtPeerRateManager")
                            .SetParent<ConstantRateWifiManager>()
                            .SetGroupName("Twt")
                            .AddConstructor<TwtPeerRateManager>();
    return tid;
}

void
TwtPeerRateManager::SetMcsSource(std::function<WifiMode(Mac48Address receiver)> source)
{
    m_source = std::move(source);
}

void
TwtPeerRateManager::DoDispose()
{
    m_source = nullptr;
    ConstantRateWifiManager::DoDispose();
}

WifiTxVector
TwtPeerRateManager::DoGetDataTxVector(WifiRemoteStation* station, Width allowedWidth)
{
    const Width width = std::max<Width>(std::min(allowedWidth, GetChannelWidth(station)), 20);
    WifiTxVector vector = twtcompat::MakeSuTxVector(
        m_source(GetAddress(station)),
        static_cast<uint16_t>(width),
        std::min(GetMaxNumberOfTransmitStreams(), GetNumberOfSupportedStreams(station)));
    vector.SetTxPowerLevel(GetDefaultTxPowerLevel());
    vector.SetNTx(GetNumberOfAntennas());
    vector.SetAggregation(GetAggregation(station));
    return vector;
}

} // namespace ns3
