// SPDX-License-Identifier: GPL-2.0-only

#include "twt-stock-tuning.h"

#include "ns3/twt-error.h"

namespace ns3
{

void
TwtStockSettings::Check(const TwtRadio& radio) const
{
    if (cwMin && (*cwMin < 1 || *cwMin > 1023 || (*cwMin & (*cwMin + 1)) != 0))
    {
        TwtRefuse("a beacon cannot announce a cwMin of ",
                  *cwMin,
                  "; give one less than a power of two, from 1 to 1023");
    }
    if (txPower && !(*txPower > 0 && *txPower <= radio.maxPower * (1 + 1e-9)))
    {
        TwtRefuse("the txPower is ",
                  *txPower,
                  " W; give a positive one of at most the radio's maxPower of ",
                  radio.maxPower,
                  " W");
    }
    if (powerMargin && !(*powerMargin >= 0))
    {
        TwtRefuse("the powerMargin is ", *powerMargin, " dB; give at least 0");
    }
    if (!(hold >= 0 && hold < 1))
    {
        TwtRefuse("the hold is ", hold, "; give a share of the deadline, from 0 to below 1");
    }
    if (ofdmaUsers && (*ofdmaUsers < 1 || *ofdmaUsers > 74))
    {
        TwtRefuse("ofdmaUsers is ", *ofdmaUsers, "; give 1 to 74");
    }
}

} // namespace ns3
