// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_ADAPTIVE_ALLOCATOR_H
#define TWT_ADAPTIVE_ALLOCATOR_H

#include "twt-dpp-allocator.h"

#include <memory>

namespace ns3
{

/// @addtogroup twt-allocation
/// @{

/**
 * A drift-plus-penalty allocator that also adapts each trigger's layout of resource units (RUs),
 * its modulation and coding schemes (MCSs) and its length.
 *
 * It seeks the most utility per second of airtime; see TwtDppAllocator for the trade-off between
 * packets and power. It favours bursts near their deadline, and lets a burst that cannot be
 * completed yield to those that can.
 */
class TwtAdaptiveAllocator : public TwtAllocator
{
  public:
    static TypeId GetTypeId();
    TwtAdaptiveAllocator();
    ~TwtAdaptiveAllocator() override;

    void Allocate(const TwtBlock& block, std::vector<TwtGrant>& grants) override;

    double AllocateDownlink(const TwtDownlinkBlock& block, std::vector<TwtGrant>& grants) override;

    bool CountsBursts() const override
    {
        return m_countsBursts;
    }

    bool ChoosesLayout() const override
    {
        return true;
    }

    bool IsThreadSafe() const override
    {
        return GetInstanceTypeId() == GetTypeId();
    }

  private:
    struct Work;

    void SetObjective(std::string objective);
    std::string GetObjective() const;
    void SetAdmission(bool selective);
    bool GetAdmission() const;
    /// Chooses the users and their utilities for the most timely packets. WeighBursts() does so for
    /// the most packets in timely bursts.
    void WeighPackets(const TwtBlock& block);
    void WeighBursts(const TwtBlock& block);

    /// Raises powers above their MCS's threshold, where the errors saved pay for the energy.
    void AddHeadroom(const TwtBlock& block, std::vector<TwtGrant>& grants) const;

    bool m_countsBursts{false};
    double m_v{0};
    double m_urgency{0};
    double m_burstWorth{0};
    double m_sleepWorth{0};
    std::unique_ptr<Work> m_work;
};

/// @}

} // namespace ns3

#endif /* TWT_ADAPTIVE_ALLOCATOR_H */
