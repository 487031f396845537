// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_POWER_ACCOUNT_H
#define TWT_POWER_ACCOUNT_H

namespace ns3
{

/// @addtogroup twt-link
/// @{

/// What one station has radiated against its budget, and what more power should cost it.
class TwtPowerAccount
{
  public:
    /**
     * Seconds of budget that a station may spend before it has earned them, when the budget is
     * enforced. That is under 2% of any run of 5 s or more.
     */
    static constexpr double ADVANCE = 0.095;
    /// The share of the budget that answers to polls may take.
    static constexpr double POLL_SHARE = 0.1;

    /// The share of the budget that BlockAcks keep when the uplink wants all of it.
    static constexpr double BLOCK_ACK_SHARE = 0.5;

    /**
     * @param budget average power in watts
     * @param maxPower the station's largest power in watts
     * @param block seconds of a block
     * @param interval seconds between the station's service periods
     * @param dutyCycle the share of time that they cover
     */
    TwtPowerAccount(double budget,
                    double maxPower,
                    double block,
                    double interval,
                    double dutyCycle);

    /// Takes over the balance and the price of power that the station had in another group.
    void ContinueFrom(const TwtPowerAccount& earlier);
    /// Moves to a later time, in seconds since the budget began.
    void AdvanceTo(double now);
    /// Charges the account with radiated joules.
    void Charge(double energy);

    /// Charges the account with the joules of a BlockAck, at a time in seconds since the budget
    /// began.
    void ChargeBlockAck(double now, double energy);

    /**
     * Whether an enforced budget has room for a BlockAck. BlockAcks may always take their share of
     * it, and more only while the uplink has left some unspent.
     */
    bool MayAcknowledge(double now) const;

    /// The virtual queue G of TwtDppAllocator, in watt-blocks.
    double GetQueue() const
    {
        return m_queue;
    }

    /// The price of power: the packets that one watt must deliver in a block to be worthwhile. It
    /// adapts so that the station stays near its budget.
    double GetPrice() const;

    /// The joules that the station may still spend under an enforced budget.
    double GetCredit() const
    {
        return m_budget * (m_now + ADVANCE) - m_spent;
    }

    /// The joules radiated so far.
    double GetSpent() const
    {
        return m_spent;
    }

  private:
    /// Whether some of the budget is left that the uplink does not want.
    bool HasSavings(double now) const;

    double m_budget;
    double m_perJoule; ///< seconds of budget that one joule uses
    double m_perBlock; ///< blocks in a second
    double m_interval;
    double m_logFloor; ///< a price at which even the largest power is worth one packet
    double m_logPrice;
    double m_now{0};
    double m_spent{0};
    double m_debt{0}; ///< seconds of budget spent ahead, as of m_now
    double m_queue{0};
    double m_blockAcksPaid{0}; ///< when their share will have paid for the BlockAcks so far
};

/// @}

} // namespace ns3

#endif /* TWT_POWER_ACCOUNT_H */
