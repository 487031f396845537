// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INDIVIDUAL_RUN_H
#define TWT_INDIVIDUAL_RUN_H

#include "twt-slotted-station.h"

namespace ns3
{

/// @addtogroup twt-slotted
/// @{

/**
 * The run of one station with individual agreements in the slotted engine. A TwtSlottedRun serves
 * each one with triggers. In the other periods, the station and its AP take turns by EDCA, with the
 * mean backoff and nobody else on the air.
 */
class TwtIndividualRun
{
  public:
    /// The unit in which the buffers count time.
    static constexpr int64_t TICK_NS = 1000;

    /// The setup has the station as its one member, and no group.
    TwtIndividualRun(const TwtSlottedRun::Setup& setup,
                     const std::vector<TwtAgreement>& agreements);

    /// The start of the next period; INT64_MAX when the run is over.
    int64_t GetTimeNs() const;
    /// Runs the periods that start up to a time, that time included.
    void RunTo(int64_t timeNs);
    /// See TwtSlottedRun::UpdateStations().
    void UpdateStation();
    /// The results, once the run is over.
    TwtStationStats Finish();

  private:
    struct Agreement
    {
        int64_t startNs; ///< of its next period
        int64_t intervalNs;
        int64_t durationNs;
        bool announced;
        std::unique_ptr<TwtSlottedRun> triggered; ///< null without triggers
    };

    /// The place of the agreement whose period is next.
    std::size_t FindNext() const;
    /// When the station would be up for the next period of an agreement; nothing if it sleeps on.
    std::optional<int64_t> FindAttendance(const Agreement& agreement);
    /// Runs a span of a period without triggers.
    void Contend(int64_t nowNs, int64_t endNs, bool announces);
    /// Sends one PPDU if it can. Returns when its exchange ends.
    std::optional<int64_t> Exchange(TwtDirection direction,
                                    int64_t nowNs,
                                    int64_t endNs,
                                    bool mayOverrun);

    const TwtProblem& m_problem;
    uint32_t m_number;
    TwtDeviceProfile m_device;
    int64_t m_noticeNs; ///< that the radio needs to be up
    int64_t m_blockNs;
    TwtRandom m_fades;
    int64_t m_endNs;
    std::unique_ptr<TwtSlottedStation> m_own; ///< unless the setup has the stations
    TwtSlottedStation& m_station;
    std::vector<Agreement> m_agreements;
    int64_t m_busyUntilNs{0}; ///< the end of the last period that the station has attended
    bool m_moreData{false};   ///< the AP still held frames then
};

/// @}

} // namespace ns3

#endif /* TWT_INDIVIDUAL_RUN_H */
