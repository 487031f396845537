// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CAPTURE_RADIOTAP_H
#define TWT_CAPTURE_RADIOTAP_H

#include "twt-capture-bytes.h"

namespace ns3
{

/// The fields of a radiotap header. ns-3's RadiotapHeader has no getters.
class TwtRadiotap
{
  public:
    /// Bits of the first presence word.
    enum Field
    {
        TSFT = 0,
        FLAGS = 1,
        RATE = 2,
        CHANNEL = 3,
        XCHANNEL = 18,
        HT = 19,
        AMPDU = 20,
        VHT = 21,
        HE = 23
    };

    /// Of a frame that has no such header.
    TwtRadiotap() = default;
    /// The bytes are those of the header alone.
    explicit TwtRadiotap(TwtBytes header);

    /// Empty if the header does not have it.
    TwtBytes Get(Field field) const;
    /// Whether the header says how the frame was modulated.
    bool HasRate() const;
    /// Whether the frame came in an HE TB PPDU.
    bool IsTriggerBased() const;
    /// The silence that ends an OFDM PPDU at 2.4 GHz and counts in its length, in microseconds.
    double GetSignalExtension() const;

  private:
    std::array<TwtBytes, HE + 1> m_fields;
};

} // namespace ns3

#endif /* TWT_CAPTURE_RADIOTAP_H */
