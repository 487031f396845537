// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_PEER_RATE_MANAGER_H
#define TWT_PEER_RATE_MANAGER_H

#include "twt-release.h"

#include "ns3/constant-rate-wifi-manager.h"

#include <functional>

namespace ns3
{

/// @addtogroup twt-compat
/// @{

/// A rate manager that is told the HE or EHT MCS for each receiver, where ns-3's has one for all.
class TwtPeerRateManager : public ConstantRateWifiManager
{
  public:
    static TypeId GetTypeId();

    /// Sets who is asked for the MCS of each data PPDU. Call it before the run.
    void SetMcsSource(std::function<WifiMode(Mac48Address receiver)> source);

  private:
#if TWT_NS3_SINCE(43)
    using Width = MHz_u;
#else
    using Width = uint16_t;
#endif
    void DoDispose() override;
    WifiTxVector DoGetDataTxVector(WifiRemoteStation* station, Width allowedWidth) override;

    std::function<WifiMode(Mac48Address receiver)> m_source;
};

/// @}

} // namespace ns3

#endif /* TWT_PEER_RATE_MANAGER_H */
