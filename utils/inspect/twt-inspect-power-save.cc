// SPDX-License-Identifier: GPL-2.0-only

#include "twt-inspect-power-save.h"

namespace ns3
{

void
TwtPowerSaveLog::Station::SetMode(std::optional<bool> mode, int64_t timeUs)
{
    // The stamps of a merged capture may run backwards.
    savingUs += saving.value_or(false) ? std::max<int64_t>(timeUs - sinceUs, 0) : 0;
    saving = mode;
    sinceUs = timeUs;
}

void
TwtPowerSaveLog::AddUplink(const TwtCapturedFrame& frame)
{
    Station& station = m_stations[frame.sender.value()];
    station.pmFrames += frame.powerManagement ? 1 : 0;
    station.nullFrames += frame.IsNull() ? 1 : 0;
    station.polls += frame.kind == TwtCapturedFrame::PS_POLL ? 1 : 0;
    // Control frames and those of an association do not change the mode, whatever their bit.
    if ((frame.IsDataType() || frame.kind == TwtCapturedFrame::ACTION) &&
        station.saving != frame.powerManagement)
    {
        station.modeChanges += station.saving.has_value() ? 1 : 0;
        station.SetMode(frame.powerManagement, frame.timeUs);
    }
}

void
TwtPowerSaveLog::AddDownlink(const TwtCapturedFrame& frame)
{
    if (frame.moreData)
    {
        ++m_stations[frame.receiver].moreDataFrames;
    }
}

void
TwtPowerSaveLog::AddTim(const TwtTim& tim, Mac48Address bssid, const TwtAirUse& air)
{
    dtimPeriod = tim.dtimPeriod;
    groupBeacons += tim.group ? 1 : 0;
    for (uint16_t aid : tim.aids)
    {
        if (const auto station = air.FindStation(bssid, aid))
        {
            ++m_stations[*station].timBeacons;
        }
        else if (aid != 0) // some APs repeat the group bit there
        {
            ++m_unnamed[aid];
        }
    }
}

void
TwtPowerSaveLog::Associate(Mac48Address station, uint16_t aid, int64_t timeUs)
{
    m_stations[station].aid = aid;
    m_stations[station].SetMode(false, timeUs);
    m_reassigned.insert(aid);
}

void
TwtPowerSaveLog::Leave(Mac48Address station, int64_t timeUs)
{
    for (auto& [address, counts] : m_stations)
    {
        if (address == station || station.IsGroup())
        {
            counts.SetMode(std::nullopt, timeUs);
        }
    }
}

std::vector<TwtPowerSaveLog::Station>
TwtPowerSaveLog::List(Mac48Address bssid, const TwtAirUse& air, int64_t endUs) const
{
    auto named = m_stations;
    std::vector<Station> unnamed;
    for (const auto& [aid, beacons] : m_unnamed)
    {
        const auto address =
            m_reassigned.count(aid) == 0 ? air.FindStation(bssid, aid) : std::nullopt;
        Station& station = address ? named[*address] : unnamed.emplace_back();
        station.aid = station.aid.value_or(aid);
        station.timBeacons += beacons;
    }
    std::vector<Station> list;
    for (auto& [address, station] : named)
    {
        const auto sender = air.senders.find(address);
        if (!station.aid && sender != air.senders.end() && sender->second.bssid == bssid)
        {
            station.aid = sender->second.aid;
        }
        station.address = address;
        station.SetMode(station.saving, endUs);
        list.push_back(station);
    }
    list.insert(list.end(), unnamed.begin(), unnamed.end());
    return list;
}

} // namespace ns3
