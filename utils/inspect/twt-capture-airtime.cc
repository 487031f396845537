// SPDX-License-Identifier: GPL-2.0-only

#include "twt-capture-airtime.h"

#include <cmath>

namespace ns3
{

namespace
{

/// What decides the length of an OFDM PPDU. Times are in microseconds.
struct Ofdm
{
    double preamble;
    double symbol;
    double bitsPerSymbol; ///< 0 if it is not known
    bool stbc{false};     ///< symbols come in pairs
};

template <std::size_t N>
double
LookUp(const std::array<double, N>& table, std::size_t index)
{
    return index < N ? table[index] : 0;
}

double
CountBits(uint32_t mcs, double subcarriers, uint32_t streams)
{
    static constexpr std::array<double, 12> sixths{3, 6, 9, 12, 18, 24, 27, 30, 36, 40, 45, 50};
    return std::floor(LookUp(sixths, mcs) * subcarriers * streams / 6);
}

uint32_t
CountTrainingFields(uint32_t streams)
{
    return streams <= 1 ? 1 : streams + streams % 2;
}

Ofdm
DescribeHt(TwtBytes field)
{
    const uint64_t flags = field.Read(1);
    const uint32_t index = field.Read(2);
    const uint32_t streams = index / 8 + 1;
    const uint32_t stbc = TwtGetBits(flags, 5, 2);
    const bool known = TwtGetBits(field.Read(0), 1) != 0 && index < 32;
    return {(TwtGetBits(flags, 3) != 0 ? 20.0 : 32.0) + 4 * CountTrainingFields(streams + stbc),
            TwtGetBits(flags, 2) != 0 ? 3.6 : 4,
            known ? CountBits(index % 8, TwtGetBits(flags, 0, 2) == 1 ? 108 : 52, streams) : 0,
            stbc != 0};
}

Ofdm
DescribeVht(TwtBytes field)
{
    // By the bandwidth code, which also names the halves and quarters of a channel
    static constexpr std::array<double, 26> subcarriers{52, 108, 52,  52,  234, 108, 108, 52,  52,
                                                        52, 52,  468, 234, 234, 108, 108, 108, 108,
                                                        52, 52,  52,  52,  52,  52,  52,  52};
    const uint32_t stbc = TwtGetBits(field.Read(2), 0);
    const uint32_t streams = TwtGetBits(field.Read(4), 0, 4);
    return {36.0 + 4 * CountTrainingFields(streams << stbc),
            TwtGetBits(field.Read(2), 2) != 0 ? 3.6 : 4,
            CountBits(TwtGetBits(field.Read(4), 4, 4), LookUp(subcarriers, field.Read(3)), streams),
            stbc != 0};
}

Ofdm
DescribeHe(TwtBytes field)
{
    // Four widths, then seven RU sizes
    static constexpr std::array<double, 11>
        subcarriers{234, 468, 980, 1960, 24, 48, 102, 234, 468, 980, 1960};
    const auto data = [field](std::size_t word, unsigned first, unsigned count = 1) {
        return TwtGetBits(field.Read(2 * (word - 1), 2), first, count);
    };
    const uint32_t format = data(1, 0, 2); // SU, extended range SU, MU or TB
    const bool known = format < 2 && data(1, 5) != 0 && data(1, 14) != 0;
    const double guard = 0.8 * (1 << data(5, 4, 2));
    // ns-3 does not name the size of its training fields, which last 8 us.
    const double training = data(5, 6, 2) == 0 ? 8 : 1.6 * (1 << data(5, 6, 2)) + guard;
    const uint32_t stbc = data(3, 15);
    const uint32_t streams = std::max(data(6, 0, 4), 1U);
    const double tones = LookUp(subcarriers, data(5, 0, 4)) / (1 + data(3, 12));
    return {36 + 8 * format + training * CountTrainingFields(streams),
            12.8 + guard,
            known ? CountBits(data(3, 8, 4), tones, streams >> stbc) : 0,
            stbc != 0};
}

} // namespace

std::optional<double>
TwtGetAirtime(const TwtRadiotap& radio, std::size_t psduBytes)
{
    const double bits = 8.0 * static_cast<double>(psduBytes);
    const double rate = static_cast<double>(radio.Get(TwtRadiotap::RATE).Read(0)) / 2;
    Ofdm ofdm{20, 4, 4 * rate};
    if (const TwtBytes he = radio.Get(TwtRadiotap::HE); he.size != 0)
    {
        ofdm = DescribeHe(he);
    }
    else if (const TwtBytes vht = radio.Get(TwtRadiotap::VHT); vht.size != 0)
    {
        ofdm = DescribeVht(vht);
    }
    else if (const TwtBytes ht = radio.Get(TwtRadiotap::HT); ht.size != 0)
    {
        ofdm = DescribeHt(ht);
    }
    else if (rate == 1 || rate == 2 || rate == 5.5 || rate == 11)
    {
        const bool brief = rate > 1 && TwtGetBits(radio.Get(TwtRadiotap::FLAGS).Read(0), 1) != 0;
        return (brief ? 96 : 192) + std::ceil(bits / rate);
    }
    if (ofdm.bitsPerSymbol == 0)
    {
        return std::nullopt;
    }
    constexpr double serviceAndTailBits = 22;
    const double step = ofdm.stbc ? 2 : 1;
    const double symbols =
        step * std::ceil((bits + serviceAndTailBits) / (step * ofdm.bitsPerSymbol));
    return ofdm.preamble + symbols * ofdm.symbol + radio.GetSignalExtension();
}

} // namespace ns3
