// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INSPECT_DIALOGS_H
#define TWT_INSPECT_DIALOGS_H

#include "../common/twt-capture-frame.h"

#include "ns3/mac48-address.h"
#include "ns3/twt-information-header.h"
#include "ns3/twt-scs-header.h"
#include "ns3/twt-setup-header.h"

#include <map>

namespace ns3
{

/// The TWT Setup requests of the stations of one BSS, with what came of them.
class TwtSetupLog
{
  public:
    /// A request, with all its tries.
    struct Entry
    {
        Mac48Address station;                    ///< that sent it
        int64_t timeUs;                          ///< of the first try
        TwtSetupCommand command;                 ///< Request, Suggest or Demand
        TwtAgreement terms;                      ///< as asked, but for the offset
        uint8_t dialogToken;                     ///< of the latest try
        uint32_t tries{1};                       ///< frames, retries included
        std::optional<TwtSetupCommand> answer{}; ///< the AP's
        bool overtaken{false}; ///< the station went on to take the terms that the AP named
    };

    /// Takes a Setup frame from a station, or to it.
    void Add(Mac48Address station, const TwtSetupHeader& setup, bool fromAp, int64_t timeUs);

    std::vector<Entry> entries; ///< in the order of their appearance

  private:
    /// The request that a response of the AP's is for; null if there is none.
    Entry* FindAnswered(Mac48Address station, const TwtAgreement& terms, uint8_t dialogToken);

    /// For each station, by flow identifier; one more key stands for all memberships.
    std::map<Mac48Address, std::map<uint8_t, std::size_t>> m_latest;
};

/// The TWT Information frames of one BSS.
class TwtInformationLog
{
  public:
    /// A frame, with all its tries.
    struct Entry
    {
        Mac48Address station;             ///< the other party is the AP
        bool fromAp;                      ///< or else to it
        int64_t timeUs;                   ///< of the first try
        TwtInformationHeader information; ///< as sent
        std::optional<int64_t> next;      ///< its Next TWT as a whole TSF, if that is known
        bool resumes{false};              ///< it ends a suspension
        uint32_t tries{1};                ///< frames, retries included
    };

    /// Takes a frame from a station or to it, at a TSF if that is known. Returns its entry.
    Entry& Add(Mac48Address station,
               const TwtCapturedFrame& frame,
               const TwtInformationHeader& information,
               std::optional<int64_t> tsf);

    std::vector<Entry> entries; ///< in the order of their appearance

  private:
    std::map<std::pair<Mac48Address, bool>, std::size_t> m_latest; ///< by station and direction
};

/// The flows that the stations of one BSS declare in SCS Requests.
class TwtScsLog
{
  public:
    /// One SCS Descriptor.
    struct Entry
    {
        Mac48Address station;             ///< that sent it
        int64_t timeUs;                   ///< of the first try
        uint8_t dialogToken;              ///< of its frame
        TwtScsHeader::Stream stream;      ///< as asked
        std::optional<uint16_t> status{}; ///< as answered
    };

    /// Takes a request from a station, or a response to it.
    void Add(Mac48Address station, const TwtScsHeader& scs, int64_t timeUs);

    std::vector<Entry> entries; ///< in the order of their appearance

  private:
    std::map<std::pair<Mac48Address, uint8_t>, std::size_t> m_latest; ///< by station and SCSID
};

} // namespace ns3

#endif /* TWT_INSPECT_DIALOGS_H */
