// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INSPECTOR_H
#define TWT_INSPECTOR_H

#include "twt-inspect-agreements.h"
#include "twt-inspect-air-use.h"
#include "twt-inspect-clock.h"
#include "twt-inspect-dialogs.h"
#include "twt-inspect-neighbours.h"
#include "twt-inspect-power-save.h"
#include "twt-inspect-restricted.h"

#include <functional>

namespace ns3
{

/// Rebuilds the TWT state of every BSS in a capture, frame by frame, and finds violations.
class TwtInspector
{
  public:
    /// A frame that breaks a rule.
    struct Violation
    {
        uint64_t frame;      ///< its number
        int64_t timeUs;      ///< its stamp
        Mac48Address sender; ///< the station or the AP at fault
        const char* kind;    ///< "outside-period", "intrusion", "overlapping-rus" or "invalid-ru"
        std::string detail;  ///< in words
    };

    /// What is known of a BSS.
    struct Bss
    {
        std::string ssid;           ///< any bytes
        uint64_t beacons{0};        ///< how many were seen
        uint64_t triggers{0};       ///< likewise
        uint64_t judged{0};         ///< data frames that were held against their station's periods
        TwtTsfClock clock;          ///< the AP's
        TwtAgreementLog log;        ///< schedules and agreements
        TwtSetupLog dialogs;        ///< the requests of its stations
        uint64_t quietIntervals{0}; ///< Quiet elements in its beacons
        TwtIntrusionLog restricted; ///< its restricted periods
        TwtScsLog flows;            ///< that its stations have declared
        TwtInformationLog information; ///< its TWT Information frames
        TwtPowerSaveLog powerSave;     ///< its TIMs, and the modes of its stations
        TwtNeighbourLog neighbours;    ///< the schedules of others that it announces
    };

    /// Takes the next frame.
    void Add(const TwtCapturedFrame& frame);

    /// Replaces the clocks' own tolerance, in microseconds.
    std::optional<int64_t> tolerance;
    /// Must be set.
    std::function<void(const TwtCapturedFrame&, const TwtCapturedTrigger&)> onTrigger;
    /// Must be set.
    std::function<void(const Violation&)> onViolation;

    uint64_t frames{0};                   ///< all that were taken
    int64_t endUs{0};                     ///< the stamp of the last that could be read
    uint64_t violations{0};               ///< all that were found
    std::map<Mac48Address, Bss> networks; ///< by BSSID
    TwtAirUse air;                        ///< by sender
    std::map<std::string, uint64_t> gaps; ///< counts of what could not be used, by their meaning

  private:
    void AddManagement(const TwtCapturedFrame& frame, Bss& bss);
    void AddBeacon(const TwtCapturedFrame& frame, Bss& bss);
    void AddAction(const TwtCapturedFrame& frame, Bss& bss, Mac48Address station);
    void AddTrigger(const TwtCapturedFrame& frame, Bss& bss);
    /// Takes a frame that a station has sent to its AP.
    void AddUplink(const TwtCapturedFrame& frame, Bss& bss);
    void JudgeData(const TwtCapturedFrame& frame, Bss& bss);
    /// Whether an agreement that was made over another link of a BSS's AP has a period at a TSF.
    bool HasPeriodFromOtherLink(const Bss& bss, int64_t tsf, int64_t toleranceUs) const;
    /// Holds a frame to an AP against its restricted periods.
    void JudgeIntrusion(const TwtCapturedFrame& frame, Bss& bss);
    void Report(const TwtCapturedFrame& frame, const char* kind, const std::string& detail);
    std::vector<TwtElement> ReadTwtElements(TwtBytes elements);

    bool m_hasAcks{false};
    /// The AP and the station of the last frame, if it may have told the station something.
    std::optional<std::pair<Mac48Address, Mac48Address>> m_awaitingAck;
};

} // namespace ns3

#endif /* TWT_INSPECTOR_H */
