// SPDX-License-Identifier: GPL-2.0-only

#include "twt-power-account.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

/// Bounds, in seconds, on the debt that multiplies the price by e.
constexpr double FASTEST = 0.02;
constexpr double SLOWEST = 0.3;
/// That debt grows with the age of the account, so the price is found fast and then held still.
constexpr double SETTLING = 0.15;
/// Room above the floor: a factor of 10^12.
constexpr double LOG_RANGE = 27.6;
/// Up to a hundred times the floor, the largest power still costs less than a packet in a block.
constexpr double LOG_HARMLESS = 4.6;

} // namespace

TwtPowerAccount::TwtPowerAccount(double budget,
                                 double maxPower,
                                 double block,
                                 double interval,
                                 double dutyCycle)
    : m_budget(budget),
      m_perJoule(1 / budget),
      m_perBlock(1 / block),
      m_interval(interval),
      m_logFloor(std::log(0.01 / maxPower)),
      // A guess: at a steady power, doubling it would buy half a packet.
      m_logPrice(std::max(m_logFloor, std::log(0.5 * dutyCycle / budget)))
{
}

void
TwtPowerAccount::ContinueFrom(const TwtPowerAccount& earlier)
{
    m_logPrice = earlier.m_logPrice;
    m_now = earlier.m_now;
    // What was saved or overspent counts in seconds of budget, which may have changed.
    m_spent = earlier.m_spent * earlier.m_perJoule * m_budget;
    m_debt = earlier.m_debt;
    m_queue = earlier.m_queue;
    m_blockAcksPaid = earlier.m_blockAcksPaid;
}

void
TwtPowerAccount::AdvanceTo(double now)
{
    const double elapsed = now - m_now;
    if (elapsed <= 0)
    {
        return;
    }
    m_now = now;
    m_queue = std::max(m_queue - m_budget * elapsed * m_perBlock, 0.0);

    // The paper moves G by watts, though it must reach V / P to matter. Moving its logarithm
    // instead finds the price in a fraction of a second at any scale. The second term pays the
    // debt back, critically damped. A period spends a whole interval's budget, so the aim is
    // to end it, not to be halfway through it, with no debt.
    const double debt = m_spent * m_perJoule - now + m_interval / 2;
    const double gain = 1 / std::max(std::clamp(SETTLING * now, FASTEST, SLOWEST), 3 * m_interval);
    m_logPrice += (debt - m_debt + 0.25 * debt * elapsed * gain) * gain;
    m_logPrice = std::clamp(m_logPrice, m_logFloor, m_logFloor + LOG_RANGE);
    m_debt = debt;
}

void
TwtPowerAccount::Charge(double energy)
{
    m_spent += energy;
    m_queue += energy * m_perBlock;
}

void
TwtPowerAccount::ChargeBlockAck(double now, double energy)
{
    if (!HasSavings(now))
    {
        m_blockAcksPaid = std::max(m_blockAcksPaid, now) + energy * m_perJoule / BLOCK_ACK_SHARE;
    }
    Charge(energy);
}

bool
TwtPowerAccount::HasSavings(double now) const
{
    // The price of power aims half an interval below the budget, so savings begin beyond that.
    // While it still deters the uplink, they must be left to bring it down.
    return m_spent * m_perJoule + m_interval < now && m_logPrice < m_logFloor + LOG_HARMLESS;
}

bool
TwtPowerAccount::MayAcknowledge(double now) const
{
    // A period may spend the share of a whole interval.
    return HasSavings(now) ||
           (m_blockAcksPaid < now + m_interval && m_spent * m_perJoule < now + ADVANCE);
}

double
TwtPowerAccount::GetPrice() const
{
    return std::exp(static_cast<float>(m_logPrice)); // twice as fast, and precise enough
}

} // namespace ns3
