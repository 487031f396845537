// SPDX-License-Identifier: GPL-2.0-only

#include "twt-overrides.h"

#include "../../compat/twt-compat.h"

#include "ns3/qos-txop.h"
#include "ns3/twt-error.h"
#include "ns3/twt-group.h"
#include "ns3/twt-mcs-link-model.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-remote-station-manager.h"

#include <set>
#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtOverrides);

namespace
{

/// ns-3 aggregates so much by default, and so a limit from here on was not meant to bind.
constexpr uint32_t USUAL_AMPDU_BYTES = 65535;

/// An integer attribute of an object, unless it has the value that ns-3 was built with.
std::optional<uint64_t>
FindChosenValue(Ptr<Object> object, const std::string& name)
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
                                  ", since grants are sized for that"));
    }
}

} // namespace

TypeId
TwtOverrides::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtOverrides").SetParent<Object>().SetGroupName("Twt");
    return tid;
}

void
TwtOverrides::ReadQueues(Ptr<WifiMac> mac, uint32_t buffer)
{
    for (const auto& [ac, name] :
         {std::pair{AC_BE, "BE"}, {AC_BK, "BK"}, {AC_VI, "VI"}, {AC_VO, "VO"}})
    {
        if (FindChosenValue(mac, TwtJoin(name, "_MaxAmsduSize")))
        {
            Add(mac,
                "sends no A-MSDUs in spite of its MaxAmsduSize, since they would merge packets "
                "that have different deadlines");
        }
        const std::string attribute = TwtJoin(name, "_MaxAmpduSize");
        if (const uint64_t bytes = FindChosenValue(mac, attribute).value_or(USUAL_AMPDU_BYTES);
            bytes < USUAL_AMPDU_BYTES)
        {
            Get(mac)->m_ampduSizes[attribute] = bytes;
        }
        constexpr uint32_t usual = 500;
        if (const uint32_t size = mac->GetTxopQueue(ac)->GetMaxSize().GetValue();
            size != usual && size != buffer)
        {
            Add(mac,
                TwtJoin("holds ",
                        buffer,
                        " packets in place of its queues' MaxSize of ",
                        size,
                        "; set TwtStationProfile::buffer"));
        }
    }
}

void
TwtOverrides::ReadRadio(Ptr<WifiMac> mac)
{
    if (std::exchange(Get(mac)->m_radioRead, true))
    {
        return;
    }
    ReadBlockAckWindow(mac);
    if (const Ptr<WifiPhy> phy = mac->GetWifiPhy(); phy->GetTxPowerStart() != phy->GetTxPowerEnd())
    {
        Add(mac,
            TwtJoin("transmits at up to its TxPowerEnd of ",
                    phy->GetTxPowerEnd(),
                    " dBm, whatever its TxPowerStart and power level; set both to its highest "
                    "power, and the AP's MinPower to the lowest"));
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
                    ", since each of its accesses is one exchange of any length"));
    }
}

void
TwtOverrides::UpdateAmpduSizes(Ptr<WifiMac> mac, bool triggered)
{
    const Ptr<TwtOverrides> overrides = Get(mac);
    overrides->m_ampduSizesHold = !triggered;
    overrides->m_wasTriggered |= triggered;
    for (const auto& [attribute, bytes] : overrides->m_ampduSizes)
    {
        mac->SetAttribute(attribute,
                          UintegerValue(triggered ? TwtMcsLinkModel::MAX_AMPDU_BYTES : bytes));
    }
}

std::vector<std::string>
TwtOverrides::ListForPeriods(Ptr<WifiMac> ap)
{
    std::vector<std::string> notes;
    const auto add = [&notes](const char* setting) {
        notes.push_back(TwtJoin("triggered service periods do not heed the AP's ",
                                setting,
                                ", since the allocator shapes their exchanges; for it to hold, use "
                                "individual agreements without triggers"));
    };
    if (FindChosenValue(ap, "BE_MaxAmpduSize").value_or(USUAL_AMPDU_BYTES) < USUAL_AMPDU_BYTES)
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
    if (std::stoul(rts.initialValue->SerializeToString(rts.checker)) < USUAL_AMPDU_BYTES)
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

std::vector<std::string>
TwtOverrides::List(Ptr<WifiMac> mac)
{
    const auto overrides = mac->GetObject<TwtOverrides>();
    if (!overrides)
    {
        return {};
    }
    std::vector<std::string> texts = overrides->m_texts;
    if (!overrides->m_ampduSizes.empty() &&
        (overrides->m_wasTriggered || !overrides->m_ampduSizesHold))
    {
        texts.emplace_back("sends A-MPDUs beyond its MaxAmpduSize, since a grant may fill the "
                           "longest PPDU; the size holds under individual agreements without "
                           "triggers");
    }
    return texts;
}

} // namespace ns3
