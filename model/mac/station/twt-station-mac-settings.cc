// SPDX-License-Identifier: GPL-2.0-only

#include "twt-station-mac-settings.h"

#include "../../compat/twt-multi-link.h"
#include "../common/twt-declaration.h"
#include "../common/twt-device-setup.h"
#include "../common/twt-overrides.h"

#include "ns3/twt-error.h"
#include "ns3/twt-radio.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

TwtStationMacSettings::TwtStationMacSettings(Ptr<WifiMac> mac,
                                             uint32_t buffer,
                                             uint16_t listenInterval)
    : m_mac(mac),
      m_maxMissedBeacons(AllowSkippedBeacons(mac, listenInterval))
{
    constexpr uint32_t stockQueueSize = 500;
    TwtOverrides::EndFragmentation(mac);
    for (const auto& phy : twtcompat::ListPhys(mac))
    {
        // ns-3 would deal the AP's links out to the radios in turn, whatever their channels.
        phy->SetFixedPhyBand(phy->HasFixedPhyBand() || mac->GetNLinks() > 1);
    }
    for (const auto& [ac, name] :
         {std::pair{AC_BE, "BE"}, {AC_BK, "BK"}, {AC_VI, "VI"}, {AC_VO, "VO"}})
    {
        const std::string amsdu = TwtJoin(name, "_MaxAmsduSize");
        if (TwtOverrides::FindChosenValue(mac, amsdu))
        {
            TwtOverrides::Add(
                mac,
                "sends no A-MSDUs in spite of its MaxAmsduSize, since they would merge "
                "packets that have different deadlines");
        }
        mac->SetAttribute(amsdu, UintegerValue(0));

        const std::string ampdu = TwtJoin(name, "_MaxAmpduSize");
        if (const auto bytes = TwtOverrides::FindChosenValue(mac, ampdu);
            bytes && *bytes < TwtOverrides::STOCK_AMPDU_BYTES)
        {
            m_ampduSizes[ampdu] = *bytes;
        }
        mac->SetAttribute(ampdu, UintegerValue(TwtMcsLinkModel::MAX_AMPDU_BYTES));

        if (const uint32_t size = mac->GetTxopQueue(ac)->GetMaxSize().GetValue();
            size != stockQueueSize && size != buffer)
        {
            TwtOverrides::Add(mac,
                              TwtJoin("holds ",
                                      buffer,
                                      " packets in place of its queues' MaxSize of ",
                                      size,
                                      "; set TwtStationProfile::buffer"));
        }
    }
    // The station tells its AP of these sizes when it associates, before it knows its agreement.
    SetAmpduSizes(true);
    if (!TwtDeclaration::Get(mac)->radioIsSetUp)
    {
        TwtSetUpStation(mac, TwtRadio().minPower);
    }
}

uint32_t
TwtStationMacSettings::AllowSkippedBeacons(Ptr<WifiMac> mac, uint16_t listenInterval)
{
    UintegerValue maxMissed;
    mac->GetAttribute("MaxMissedBeacons", maxMissed);
    mac->SetAttribute("MaxMissedBeacons", UintegerValue(maxMissed.Get() + listenInterval - 1));
    return maxMissed.Get();
}

uint32_t
TwtStationMacSettings::GetMaxMissedBeacons() const
{
    return m_maxMissedBeacons;
}

void
TwtStationMacSettings::SetTriggered(bool triggered)
{
    m_wasTriggered = m_wasTriggered || triggered;
    SetAmpduSizes(triggered);
}

void
TwtStationMacSettings::SetAmpduSizes(bool lifted)
{
    for (const auto& [attribute, bytes] : m_ampduSizes)
    {
        m_mac->SetAttribute(attribute,
                            UintegerValue(lifted ? TwtMcsLinkModel::MAX_AMPDU_BYTES : bytes));
    }
    TwtOverrides::Set(m_mac,
                      "sends A-MPDUs beyond its MaxAmpduSize, since a grant may fill the longest "
                      "PPDU; MaxAmpduSize does apply under individual agreements without triggers",
                      !m_ampduSizes.empty() && (lifted || m_wasTriggered));
}

} // namespace ns3
