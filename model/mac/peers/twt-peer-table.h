// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_PEER_TABLE_H
#define TWT_PEER_TABLE_H

#include "twt-station-status.h"

#include "ns3/twt-problem.h"
#include "ns3/twt-radio.h"

#include <deque>
#include <map>
#include <set>

namespace ns3
{

/// @addtogroup twt-mac-peers
/// @{

/// What an AP knows of its stations, on whichever link. They count from 0 in the order of Add().
class TwtPeerTable
{
  public:
    /// What the AP is told of a station beside its profile, or else has to assume.
    struct Capabilities
    {
        bool declared{true}; ///< if false, the AP knows it only from its frames
        /// Whether it sleeps through announced periods when it has nothing to send, if its user has
        /// chosen that. Otherwise it does so if its profile only sends.
        std::optional<bool> skipsPeriods{};
        bool moreDataAck{false};             ///< see TwtDeclaration
        bool readsDeadlines{true};           ///< likewise
        bool dropsBursts{false};             ///< likewise
        TwtTidToLink links{TwtTidBitmaps()}; ///< see TwtStationStatus
    };

    /// The channel that plans assume; the fields are those of a TwtProblem.
    struct Channel
    {
        Ptr<const TwtChannelModel> gains;
        double apPower;
        bool hidesFades;
    };

    /// Takes the block, the allocator and all else of each link's problem but its stations and
    /// groups.
    explicit TwtPeerTable(std::vector<TwtProblem> problems);

    uint32_t GetN() const;
    /// The number of the station with an address, if it has been added.
    std::optional<uint32_t> Find(Mac48Address address) const;
    Mac48Address GetAddress(uint32_t station) const;
    const TwtStationProfile& GetProfile(uint32_t station) const;
    const Capabilities& GetCapabilities(uint32_t station) const;
    /// The radio of a link, with the station's own streams, power and width.
    const TwtRadio& GetRadio(uint32_t station, uint8_t link) const;
    /// What an RU carries for it in PPDUs of that width.
    Ptr<const TwtMcsLinkModel> GetRateModel(uint32_t station, uint8_t link) const;
    /// Whether it has a radio for a link.
    bool HasLink(uint32_t station, uint8_t link) const;
    /// Whether it may sleep through the periods of an announced group.
    bool SkipsPeriods(uint32_t station) const;
    /// The most frames to hold for it: the AP's limit, or less if its profile has a downlink
    /// buffer.
    uint32_t GetHoldLimit(uint32_t station, uint32_t limit) const;
    /// The stations, their rates and their channel on a link, as a planner takes them. It has no
    /// groups.
    const TwtProblem& GetProblem(uint8_t link = 0) const;
    /// The part of a station's status that this table holds.
    TwtStationStatus GetStatus(uint32_t station) const;

    // These three also cover stations that have associated but have not been added.

    /// If a station has shown TWT support, the RSSI in dBm of the frame that showed it.
    std::optional<double> FindTwtSupport(Mac48Address address) const;
    /// The stations that have shown TWT support, but have not been added.
    std::vector<Mac48Address> ListUnknown() const;
    /// Whether any station on a link heeds neither restricted periods nor, if they are used, quiet
    /// intervals.
    bool HasUnawareStation(uint8_t link, bool quiet) const;
    /// Notes that a frame has shown TWT support, by its RSSI, or else the lack of it.
    void SetTwtSupport(Mac48Address address, std::optional<double> rssi);
    /// Notes whether a station on a link heeds restricted periods and quiet intervals.
    void SetAwareness(Mac48Address address, uint8_t link, bool restricted, bool quiet);

    /// Adds a station, and returns its number.
    uint32_t Add(Mac48Address address);
    void SetProfile(uint32_t station, const TwtStationProfile& profile);
    void SetCapabilities(uint32_t station, const Capabilities& capabilities);
    /// Sets a station's radio and its rates, and those that plans assume, which have the BSS's
    /// width.
    void SetRates(uint32_t station,
                  uint8_t link,
                  const TwtRadio& radio,
                  Ptr<const TwtMcsLinkModel> own,
                  Ptr<const TwtLinkModel> planned);
    /// Sets the rates that plans assume for a link as a whole.
    void SetRateModel(uint8_t link, Ptr<const TwtLinkModel> rateModel);
    void SetChannel(uint8_t link, const Channel& channel);
    /// Notes that a frame has just come from a station, with an RSSI in dBm.
    void NotifyRx(uint32_t station, bool data, double rssi);
    /// Notes that the AP has just been given a packet for a station.
    void NotifyDownlink(uint32_t station, uint32_t bytes);

  private:
    struct Peer
    {
        Mac48Address address;
        Capabilities capabilities{};
        std::vector<std::pair<TwtRadio, Ptr<const TwtMcsLinkModel>>> rates{}; ///< by link
        std::optional<Time> lastHeard{};
        double rssi{0};          ///< of its last frame
        uint64_t received{0};    ///< data frames
        bool hasDownlink{false}; ///< kept from its profile, since each held frame asks for it
        bool onlySends{false};   ///< likewise
        TwtBurstHistory downlink{};
        uint32_t leastDownlink{
            0};              ///< smaller packets are not of its periodic flow, and do not count
        uint32_t answers{0}; ///< its last bursts in a row that came just as its own frames did
    };

    std::vector<TwtProblem> m_problems; ///< by link; each holds the profiles
    std::deque<Peer> m_peers;
    std::map<Mac48Address, uint32_t> m_numbers;
    std::map<Mac48Address, double> m_twtSupport;
    std::vector<std::set<Mac48Address>> m_unaware; ///< of restricted TWT, by link
    std::vector<std::set<Mac48Address>>
        m_neverQuiet; ///< those of them that keep no quiet intervals either
};

/// @}

} // namespace ns3

#endif /* TWT_PEER_TABLE_H */
