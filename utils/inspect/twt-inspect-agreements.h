// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INSPECT_AGREEMENTS_H
#define TWT_INSPECT_AGREEMENTS_H

#include "twt-inspect-links.h"

#include "ns3/mac48-address.h"
#include "ns3/twt-element.h"
#include "ns3/twt-information-header.h"
#include "ns3/twt-teardown-header.h"

#include <map>
#include <set>

namespace ns3
{

/// The broadcast schedules and the agreements of one BSS, as its frames reveal them.
class TwtAgreementLog
{
  public:
    /// When a frame was seen.
    struct Moment
    {
        int64_t timeUs;             ///< by the capture's clock
        std::optional<int64_t> tsf; ///< by the AP's, if a beacon has told it
    };

    /// A broadcast schedule, for as long as its terms stayed the same.
    struct Schedule
    {
        TwtAgreement terms; ///< as first announced
        TwtGroup latest;    ///< the periods as last announced
        int64_t firstUs;    ///< the first announcement
        int64_t lastUs;     ///< the last
    };

    /// When an agreement's periods are, which TWT Information frames change.
    struct Timeline
    {
        TwtGroup periods;   ///< by the TSF
        int64_t resumes{0}; ///< the TSF until which it is suspended
    };

    /// A membership or an individual agreement.
    struct Agreement
    {
        Mac48Address station;           ///< the other party is the AP
        TwtAgreement terms;             ///< as accepted
        bool placed;                    ///< the offset is known
        bool regular;                   ///< the terms still tell when its periods are
        int64_t fromUs;                 ///< the Accept
        std::optional<int64_t> untilUs; ///< the frame that ended it
        bool acknowledged{false};       ///< the station has heard the Accept
        /// The latest last. The station may keep to any until it has acknowledged a change.
        std::vector<Timeline> timelines{{terms.periods}};
        bool inChange{false};            ///< it has replaced another, or was held beside one
        uint64_t usedPeriods{0};         ///< those in which the station was heard
        std::optional<Time> lastUsed{};  ///< the start of the latest of them
        std::optional<uint16_t> links{}; ///< its Link ID Bitmap
        bool elsewhere{false}; ///< that leaves out this BSS's link, so it binds nobody here
    };

    /// Takes the TWT element of a beacon.
    void Announce(const TwtElement& element, Moment now);
    /// Takes the TWT element of a frame between the AP and a station, and the bitmap of the frame's
    /// MLO Link Information element.
    void Negotiate(Mac48Address station,
                   const TwtElement& element,
                   bool fromAp,
                   Moment now,
                   std::optional<uint16_t> links);
    /// Ends agreements. The station may keep to them until Acknowledge().
    void End(Mac48Address station, const TwtTeardownHeader& which, int64_t timeUs);
    /**
     * Takes a TWT Information frame. The station may keep to its old times until Acknowledge().
     *
     * @param station that sent it, or that it is for
     * @param information its body
     * @param next its Next TWT, if it has one and that can be placed
     * @return whether it names an agreement that was suspended until further notice
     */
    bool Inform(Mac48Address station,
                const TwtInformationHeader& information,
                std::optional<int64_t> next);
    /// The station knows what Negotiate(), End() and Inform() have told it since BeginFrame().
    void Acknowledge(Mac48Address station);
    /// What has not been acknowledged by now stays so, unless a frame repeats it.
    void BeginFrame();
    /// The station's periods have moved in a way that is not followed.
    void LoseTrack(Mac48Address station);
    /// The station associates, so it has no agreements from before the capture.
    void NoteAssociation(Mac48Address station);
    /// The station has sent data while no agreement in the capture bound it.
    void NoteUnboundData(Mac48Address station);
    /// The station is heard at a TSF, so it uses the periods that hold that time.
    void NotePresence(Mac48Address station, int64_t tsf, int64_t toleranceUs);

    /// Whether the station has an agreement and knows it.
    bool IsBound(Mac48Address station) const;
    /// Whether each that binds it may be suspended at a TSF or, after a change, has yet to begin.
    bool IsPaused(Mac48Address station, int64_t tsf) const;
    /// Whether it may be keeping to a broadcast schedule.
    bool IsMember(Mac48Address station, uint8_t id) const;
    /// Whether it may have joined a broadcast schedule before the capture began, and not left it.
    bool MayHaveJoined(Mac48Address station, uint8_t id) const;
    /// Whether there is a sign that an agreement from before the capture lets it send at a TSF.
    bool MayHaveEarlierPeriod(Mac48Address station, int64_t tsf, int64_t toleranceUs) const;
    /// Microseconds from a TSF to the nearest of the station's periods; nothing if not known.
    std::optional<int64_t> GetDistance(Mac48Address station, int64_t tsf) const;
    /// Whether an agreement that was made here for a link has a period at a TSF of that link's.
    bool HasPeriodOn(uint8_t linkId, int64_t tsf, int64_t toleranceUs) const;

    std::optional<TwtCapturedLink> link; ///< if the AP has named it
    std::vector<Schedule> schedules;     ///< in the order of their appearance
    std::vector<Agreement> agreements;   ///< likewise

  private:
    void Record(TwtAgreement terms, int64_t timeUs);
    void Accept(const Agreement& agreement);
    /// The list that holds an agreement while its station may keep to it.
    std::vector<std::size_t>& GetList(const Agreement& agreement);
    /// The agreements that a station may keep to, as indices.
    const std::vector<std::size_t>& GetLive(Mac48Address station) const;
    /// Whether a frame has ended all that the station agreed before the capture began.
    bool IsKnown(Mac48Address station) const;

    std::map<uint8_t, std::size_t> m_current;                ///< schedules, by ID
    std::map<Mac48Address, std::vector<std::size_t>> m_live; ///< those that a station may keep to
    std::map<Mac48Address, std::vector<std::size_t>> m_elsewhere; ///< the same on other links
    std::vector<std::size_t> m_told;                              ///< those in the last frame
    std::set<Mac48Address> m_known; ///< see IsKnown(); the broadcast address stands for all
    std::set<std::pair<Mac48Address, uint8_t>> m_left; ///< memberships that were seen to end
    std::set<Mac48Address> m_active; ///< stations that sent data before their first Accept
};

} // namespace ns3

#endif /* TWT_INSPECT_AGREEMENTS_H */
