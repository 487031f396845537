// SPDX-License-Identifier: GPL-2.0-only

#include "twt-overrides.h"

#include "../../compat/twt-compat.h"

#include "ns3/qos-txop.h"
#include "ns3/twt-error.h"
#include "ns3/twt-group.h"
#include "ns3/twt-mcs-link-model.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-remote-station-manager.h"

#include <algorithm>
#include <set>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtOverrides);

namespace
{

void
ReadBlockAckWindow(Ptr<WifiMac> mac)
{
    constexpr uint32_t ours = TwtMcsLinkModel::BLOCK_ACK_WINDOW;
    if (const auto window = twtcompat::FindChosenBlockAckWindow(mac); window.value_or(ours) != ours)
    {
        TwtOverrides::Add(mac,
                          TwtJoin("has a Block Ack window of ",
                                  ours,
                                  " in place of its MpduBufferSize of ",
                                  *window,
                                  ", since the AP sizes its grants for that window"));
    }
}

} // namespace

TypeId
TwtOverrides::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtOverrides").SetParent<Object>().SetGroupName("Twt");
    return tid;
}

std::optional<uint64_t>
TwtOverrides::FindChosenValue(Ptr<Object> object, const std::string& name)
{
    TypeId::AttributeInformation attribute;
    object->GetInstanceTypeId().LookupAttributeByName(name, &attribute);
    UintegerValue value;
    object->GetAttribute(name, value);
    return attribute.originalInitialValue->SerializeToString(attribute.checker) ==
                   std::to_string(value.Get())
               ? std::nullopt
               : std::optional(value.Get());
}

void
TwtOverrides::EndFragmentation(Ptr<WifiMac> mac)
{
    constexpr uint32_t stockThreshold = 65534;
    uint32_t threshold = stockThreshold;
    for (const auto& manager : mac->GetDevice()->GetRemoteStationManagers())
    {
        if (manager->GetFragmentationThreshold() < stockThreshold)
        {
            threshold = manager->GetFragmentationThreshold();
            manager->SetFragmentationThreshold(stockThreshold);
        }
    }
    if (threshold < stockThreshold)
    {
        Add(mac,
            TwtJoin("sends no fragments in spite of its FragmentationThreshold of ",
                    threshold,
                    ", since ns-3 cannot pause a packet's fragments while a station sleeps"));
    }
}

void
TwtOverrides::ReadRadio(Ptr<WifiMac> mac)
{
    ReadBlockAckWindow(mac);
    if (const Ptr<WifiPhy> phy = mac->GetDevice()->GetPhy();
        phy->GetTxPowerStart() != phy->GetTxPowerEnd())
    {
        Add(mac,
            TwtJoin("transmits at up to its TxPowerEnd of ",
                    phy->GetTxPowerEnd(),
                    " dBm, whatever its TxPowerStart and power level; set TxPowerStart and "
                    "TxPowerEnd to its highest power, and the AP's MinPower to the lowest"));
    }
}

void
TwtOverrides::ReadAp(Ptr<WifiMac> mac)
{
    ReadBlockAckWindow(mac);
    // IEEE 802.11-2016 and -2020 have these defaults, for OFDM and for DSSS.
    const std::set<int64_t> usualUs{0, 1504, 2080, 3264};
    if (const Time limit = mac->GetQosTxop(AC_VO)->GetTxopLimit(0);
        usualUs.count(limit.GetMicroSeconds()) == 0)
    {
        Add(mac,
            TwtJoin("has no TXOP limit for AC_VO in place of ",
                    TwtFormat(limit),
                    ", since each of its channel accesses is one frame exchange of any length"));
    }
}

std::vector<std::string>
TwtOverrides::ListForPeriods(Ptr<WifiMac> ap)
{
    std::vector<std::string> notes;
    const auto add = [&notes](const char* setting) {
        notes.push_back(TwtJoin("triggered service periods do not heed the AP's ",
                                setting,
                                ", since the allocator decides their frame exchanges; for that "
                                "setting to apply, use individual agreements without triggers"));
    };
    if (FindChosenValue(ap, "BE_MaxAmpduSize").value_or(STOCK_AMPDU_BYTES) < STOCK_AMPDU_BYTES)
    {
        add("BE_MaxAmpduSize");
    }
    if (ap->GetQosTxop(AC_BE)->GetTxopLimit(0).IsStrictlyPositive())
    {
        add("TXOP limit of AC_BE");
    }
    // The attribute cannot be read from a manager, so only a changed default shows.
    TypeId::AttributeInformation rts;
    WifiRemoteStationManager::GetTypeId().LookupAttributeByName("RtsCtsThreshold", &rts);
    if (std::stoul(rts.initialValue->SerializeToString(rts.checker)) < STOCK_AMPDU_BYTES)
    {
        add("RtsCtsThreshold");
    }
    return notes;
}

Ptr<TwtOverrides>
TwtOverrides::Get(Ptr<WifiMac> mac)
{
    if (!mac->GetObject<TwtOverrides>())
    {
        mac->AggregateObject(CreateObject<TwtOverrides>());
    }
    return mac->GetObject<TwtOverrides>();
}

void
TwtOverrides::Add(Ptr<WifiMac> mac, const std::string& text)
{
    Get(mac)->m_texts.push_back(text);
}

void
TwtOverrides::Set(Ptr<WifiMac> mac, const std::string& text, bool applies)
{
    auto& texts = Get(mac)->m_texts;
    texts.erase(std::remove(texts.begin(), texts.end(), text), texts.end());
    if (applies)
    {
        texts.push_back(text);
    }
}

std::vector<std::string>
TwtOverrides::List(Ptr<WifiMac> mac)
{
    const auto overrides = mac->GetObject<TwtOverrides>();
    return overrides ? overrides->m_texts : std::vector<std::string>();
}

} // namespace ns3
