// SPDX-License-Identifier: GPL-2.0-only

#include "twt-inspector.h"

#include "ns3/twt-error.h"
#include "ns3/twt-quiet-element.h"
#include "ns3/twt-setup-header.h"

#include <utility>

namespace ns3
{

namespace
{

using Frame = TwtCapturedFrame;

constexpr const char* UNREADABLE_TWT =
    "TWT frames or elements that are malformed or of a kind that is not read";

/// The whole elements with an ID, each from its ID on.
std::vector<TwtBytes>
FindElements(TwtBytes bytes, uint8_t id)
{
    std::vector<TwtBytes> elements;
    for (; bytes.size >= 2 + bytes.Read(1); bytes = bytes.Slice(2 + bytes.Read(1)))
    {
        if (bytes.Read(0) == id)
        {
            elements.push_back(bytes.Slice(0, 2 + bytes.Read(1)));
        }
    }
    return elements;
}

void
ReadLink(TwtBytes elements, TwtAgreementLog& log)
{
    if (const auto link = TwtCapturedLink::Find(FindElements(elements, TwtCapturedLink::EXTENSION)))
    {
        log.link = link;
    }
}

/// The Link ID Bitmap of an MLO Link Information element.
std::optional<uint16_t>
FindLinkInformation(TwtBytes elements)
{
    constexpr uint64_t extension = 133;
    for (const TwtBytes& element : FindElements(elements, TwtCapturedLink::EXTENSION))
    {
        if (element.size >= 5 && element.Read(2) == extension)
        {
            return element.Read(3, 2);
        }
    }
    return std::nullopt;
}

} // namespace

void
TwtInspector::Add(const Frame& frame)
{
    ++frames;
    if (frame.foreign)
    {
        ++gaps["Packets left out for a link type other than 802.11"];
        return;
    }
    if (frame.damaged)
    {
        ++gaps["Frames left out for a bad FCS or a broken header"];
        return;
    }
    endUs = frame.timeUs;
    air.Add(frame);
    const auto awaiting = std::exchange(m_awaitingAck, std::nullopt);
    m_hasAcks = m_hasAcks || frame.kind == Frame::ACK;
    if (frame.kind == Frame::ACK && awaiting && awaiting->first == frame.receiver)
    {
        networks[awaiting->first].log.Acknowledge(awaiting->second);
    }
    const bool management = frame.kind >> 4 == 0;
    if (frame.clipped && (management || frame.kind == Frame::TRIGGER))
    {
        ++gaps["Management frames and triggers cut short by the snapshot length"];
    }
    if (frame.sender && frame.bssid == frame.receiver)
    {
        networks.try_emplace(frame.receiver); // this may be the first sign of it
    }
    if (const auto own = networks.find(frame.sender.value_or(frame.receiver));
        frame.kind == Frame::CF_END && own != networks.end())
    {
        own->second.restricted.Release(own->second.clock.ToTsf(frame).value_or(0));
    }
    else if (const auto ap = networks.find(frame.receiver); frame.sender && ap != networks.end())
    {
        AddUplink(frame, ap->second);
    }
    if (!frame.bssid || (frame.sender != frame.bssid && frame.receiver != *frame.bssid))
    {
        return;
    }
    Bss& bss = networks[*frame.bssid];
    if (management)
    {
        AddManagement(frame, bss);
    }
    else if (frame.kind == Frame::TRIGGER)
    {
        AddTrigger(frame, bss);
    }
    else if (frame.uplinkData)
    {
        JudgeData(frame, bss);
    }
    if (frame.sender == frame.bssid && !frame.receiver.IsGroup())
    {
        bss.powerSave.AddDownlink(frame);
    }
}

void
TwtInspector::AddUplink(const Frame& frame, Bss& bss)
{
    JudgeIntrusion(frame, bss);
    bss.powerSave.AddUplink(frame);
    if (const auto tsf = bss.clock.ToTsf(frame);
        tsf && (frame.IsDataType() || frame.kind == Frame::PS_POLL))
    {
        bss.log.NotePresence(frame.sender.value(),
                             *tsf,
                             tolerance.value_or(bss.clock.GetTolerance(frame)));
    }
}

std::vector<TwtElement>
TwtInspector::ReadTwtElements(TwtBytes elements)
{
    std::vector<TwtElement> found;
    for (TwtBytes bytes : FindElements(elements, TwtElement::ID))
    {
        if (!bytes.Parse(found.emplace_back()))
        {
            found.pop_back();
            ++gaps[UNREADABLE_TWT];
        }
    }
    return found;
}

void
TwtInspector::AddManagement(const Frame& frame, Bss& bss)
{
    const bool fromAp = frame.sender == frame.bssid;
    const Mac48Address station = fromAp ? frame.receiver : frame.sender.value();
    TwtTeardownHeader everything;
    everything.all = true;
    bss.log.BeginFrame();
    switch (frame.kind)
    {
    case Frame::BEACON:
    case Frame::PROBE_RESPONSE:
        AddBeacon(frame, bss);
        return;
    case Frame::ASSOCIATION_RESPONSE:
    case Frame::REASSOCIATION_RESPONSE:
        if (!fromAp || frame.body.size < 6 || frame.body.Read(2, 2) != 0) // the status
        {
            return;
        }
        air.Associate(*frame.bssid, TwtGetBits(frame.body.Read(4, 2), 0, 11), station);
        bss.powerSave.Associate(station, TwtGetBits(frame.body.Read(4, 2), 0, 11), frame.timeUs);
        bss.log.NoteAssociation(station);
        ReadLink(frame.body.Slice(6), bss.log);
        for (const TwtElement& element : ReadTwtElements(frame.body.Slice(6)))
        {
            bss.log.Negotiate(station, element, true, {frame.timeUs, bss.clock.ToTsf(frame)}, {});
        }
        break;
    case Frame::ASSOCIATION_REQUEST:
    case Frame::REASSOCIATION_REQUEST:
    case Frame::DISASSOCIATION:
    case Frame::DEAUTHENTICATION:
        bss.log.End(station, everything, frame.timeUs);
        bss.powerSave.Leave(station, frame.timeUs);
        break;
    case Frame::ACTION:
        AddAction(frame, bss, station);
        break;
    default:
        return;
    }
    // A station cannot keep to what it has not heard. Some captures leave the Acks out, though.
    if (fromAp && m_hasAcks && !station.IsGroup())
    {
        m_awaitingAck = {*frame.bssid, station};
    }
    else
    {
        bss.log.Acknowledge(station);
    }
}

void
TwtInspector::AddBeacon(const Frame& frame, Bss& bss)
{
    constexpr std::size_t fixedBytes = 12;
    if (frame.body.size < fixedBytes)
    {
        return;
    }
    if (frame.kind == Frame::BEACON)
    {
        ++bss.beacons;
        bss.clock.NotifyBeacon(frame);
    }
    if (const auto names = FindElements(frame.body.Slice(fixedBytes), 0);
        !names.empty() && names.front().Read(2) != 0)
    {
        bss.ssid.assign(names.front().data + 2, names.front().data + names.front().size);
    }
    const auto tsf = bss.clock.ToTsf(frame);
    std::vector<TwtAgreement> restricted;
    ReadLink(frame.body.Slice(fixedBytes), bss.log);
    for (TwtElement& element : ReadTwtElements(frame.body.Slice(fixedBytes)))
    {
        bss.neighbours.Extract(element, {frame.timeUs, tsf});
        bss.log.Announce(element, {frame.timeUs, tsf});
        for (const TwtBroadcastSet& set : element.sets)
        {
            if (tsf && set.recommendation == TwtBroadcastSet::RESTRICTED && set.scheduleInfo != 0 &&
                set.interval.mantissa != 0)
            {
                restricted.push_back(
                    {set.ToGroup(element.longUnit, MicroSeconds(*tsf)), false, set.id});
            }
        }
    }
    if (frame.kind == Frame::BEACON)
    {
        bss.restricted.Announce(std::move(restricted));
        bss.quietIntervals +=
            FindElements(frame.body.Slice(fixedBytes), TwtQuietElement::ID).size();
        if (const auto tims = FindElements(frame.body.Slice(fixedBytes), TwtTim::ID); !tims.empty())
        {
            if (const auto tim = TwtTim::From(tims.front().data))
            {
                bss.powerSave.AddTim(*tim, frame.bssid.value(), air);
            }
        }
    }
}

void
TwtInspector::AddAction(const Frame& frame, Bss& bss, Mac48Address station)
{
    constexpr uint64_t informationAction = 11;
    constexpr std::size_t setupBytes = 3; // the category, the action and the dialog token
    if (frame.encrypted)
    {
        ++gaps["Encrypted Action frames, which may have set up or ended agreements"];
    }
    else if (TwtSetupHeader setup; frame.body.Parse(setup))
    {
        bss.dialogs.Add(station, setup, frame.sender == frame.bssid, frame.timeUs);
        // Multi-link devices may put an element for each link in one frame.
        for (const TwtElement& element : ReadTwtElements(frame.body.Slice(setupBytes)))
        {
            bss.log.Negotiate(station,
                              element,
                              frame.sender == frame.bssid,
                              {frame.timeUs, bss.clock.ToTsf(frame)},
                              FindLinkInformation(frame.body.Slice(setupBytes)));
        }
    }
    else if (TwtTeardownHeader teardown; frame.body.Parse(teardown))
    {
        bss.log.End(station, teardown, frame.timeUs);
    }
    else if (TwtInformationHeader information; frame.body.Parse(information))
    {
        auto& entry = bss.information.Add(station, frame, information, bss.clock.ToTsf(frame));
        entry.resumes = bss.log.Inform(station, information, entry.next) || entry.resumes;
    }
    else if (TwtScsHeader scs; frame.body.Parse(scs))
    {
        bss.flows.Add(station, scs, frame.timeUs);
    }
    else if (frame.body.Read(0) == TwtSetupHeader::CATEGORY)
    {
        ++gaps[UNREADABLE_TWT];
        if (frame.body.Read(1) == informationAction) // cut short, so it may have moved any period
        {
            bss.log.LoseTrack(station);
        }
    }
}

void
TwtInspector::AddTrigger(const Frame& frame, Bss& bss)
{
    const auto trigger = TwtCapturedTrigger::Parse(frame);
    if (!trigger)
    {
        ++gaps["Triggers that are not whole, or of an unknown type"];
        return;
    }
    ++bss.triggers;
    air.Grant(frame, *trigger);
    onTrigger(frame, *trigger);
    for (const std::string& fault : trigger->FindInvalidRus())
    {
        Report(frame, "invalid-ru", fault);
    }
    for (const std::string& fault : trigger->FindOverlaps())
    {
        Report(frame, "overlapping-rus", fault);
    }
}

void
TwtInspector::JudgeData(const Frame& frame, Bss& bss)
{
    const Mac48Address station = frame.sender.value();
    if (!bss.log.IsBound(station))
    {
        bss.log.NoteUnboundData(station);
        if (!bss.log.schedules.empty() || !bss.log.agreements.empty())
        {
            ++gaps["Data frames not judged, since their station had no agreement in the capture"];
        }
        return;
    }
    const auto tsf = bss.clock.ToTsf(frame);
    const auto distance = tsf ? bss.log.GetDistance(station, *tsf) : std::nullopt;
    if (!distance)
    {
        ++gaps[tsf ? "Data frames not judged, since their station's periods could not be followed"
                   : "Data frames not judged, since no beacon had yet given the AP's clock"];
        return;
    }
    const int64_t margin = tolerance.value_or(bss.clock.GetTolerance(frame));
    if (*distance > margin && bss.log.IsPaused(station, std::max<int64_t>(*tsf - margin, 0)))
    {
        ++gaps
            ["Data frames not judged, since their station's agreements were suspended or changing"];
        return;
    }
    if (*distance > margin && bss.log.MayHaveEarlierPeriod(station, *tsf, margin))
    {
        ++gaps["Data frames not judged, since their station may have an agreement from before the "
               "capture"];
        return;
    }
    if (*distance > margin && HasPeriodFromOtherLink(bss, *tsf, margin))
    {
        ++gaps["Data frames not judged, since their period may be one that was agreed over another "
               "link"];
        return;
    }
    ++bss.judged;
    if (*distance > margin)
    {
        Report(frame,
               "outside-period",
               TwtJoin("uplink data ",
                       TwtFormat(MicroSeconds(*distance)),
                       " from the station's nearest service period"));
    }
}

bool
TwtInspector::HasPeriodFromOtherLink(const Bss& bss, int64_t tsf, int64_t toleranceUs) const
{
    // A station has another address on each link, so the agreement could be anybody's.
    const auto& own = bss.log.link;
    return own && std::any_of(networks.begin(), networks.end(), [&](const auto& network) {
               const TwtAgreementLog& other = network.second.log;
               return &other != &bss.log && other.link && other.link->device == own->device &&
                      other.HasPeriodOn(own->id, tsf, toleranceUs);
           });
}

void
TwtInspector::JudgeIntrusion(const Frame& frame, Bss& bss)
{
    const auto tsf = bss.clock.ToTsf(frame);
    const Mac48Address station = frame.sender.value();
    // A BlockAck or a TB PPDU is sent because the AP asked for it.
    if (!tsf || frame.kind == Frame::BLOCK_ACK || frame.radio.IsTriggerBased() || air.WasAnswer())
    {
        return;
    }
    // A simulator stamps a frame that it receives at its end. Radios differ, so theirs count as
    // instants.
    const int64_t margin =
        bss.clock.IsShared() ? 1 : tolerance.value_or(bss.clock.GetTolerance(frame));
    const auto airtime =
        static_cast<int64_t>(bss.clock.IsShared() ? air.GetLastAirtime(station) : 0);
    for (const auto& [id, depth] : bss.restricted.Find(*tsf - airtime + margin, *tsf - margin))
    {
        if (bss.log.IsMember(station, id))
        {
            continue;
        }
        if (frame.kind != Frame::ASSOCIATION_REQUEST && bss.log.MayHaveJoined(station, id))
        {
            ++gaps["Frames in restricted periods not judged, since their station may have joined "
                   "before the capture"];
        }
        else if (bss.restricted.Count(station, *tsf - margin - depth.GetMicroSeconds()))
        {
            Report(frame,
                   "intrusion",
                   TwtJoin("a station that is no member is on the air ",
                           TwtFormat(depth + MicroSeconds(margin)),
                           " after the start of a period of restricted TWT ",
                           +id));
        }
    }
}

void
TwtInspector::Report(const Frame& frame, const char* kind, const std::string& detail)
{
    ++violations;
    onViolation({frame.number, frame.timeUs, frame.sender.value(), kind, detail});
}

} // namespace ns3
