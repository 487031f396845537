// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RANDOM_H
#define TWT_RANDOM_H

#include <cstdint>

namespace ns3
{

/// @addtogroup twt-traffic
/// @{

/**
 * Random numbers by index, keyed by one of ns-3's streams.
 *
 * The two engines and the planner ask for draws in different orders and skip those of sleeping
 * stations. Indexing gives them all the same values without storing any. The values are those
 * of SplitMix64 (Steele, Lea and Flood, OOPSLA 2014).
 */
class TwtRandom
{
  public:
    explicit TwtRandom(uint64_t key = 0)
        : m_key(key)
    {
    }

    /// Creates a sequence whose key comes from an ns-3 stream, under the present seed and run
    /// number. The stream -1 picks an unused one.
    static TwtRandom FromStream(int64_t stream);

    /// The 64 random bits at an index.
    uint64_t GetBits(uint64_t index) const
    {
        uint64_t z = m_key + (index + 1) * 0x9e3779b97f4a7c15ULL;
        z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9ULL;
        z = (z ^ (z >> 27)) * 0x94d049bb133111ebULL;
        return z ^ (z >> 31);
    }

    /// The draw at an index, uniform in the open interval (0, 1).
    double GetUniform(uint64_t index) const
    {
        return (static_cast<double>(GetBits(index) >> 12) + 0.5) * 0x1p-52;
    }

    /// Returns an independent sequence; the same label always gives the same one.
    TwtRandom Fork(uint64_t label) const
    {
        return TwtRandom(GetBits(~label));
    }

  private:
    uint64_t m_key;
};

/// @}

} // namespace ns3

#endif /* TWT_RANDOM_H */
