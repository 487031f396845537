// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_MATCHING_ALLOCATOR_H
#define TWT_MATCHING_ALLOCATOR_H

#include "twt-allocator.h"
#include "twt-assignment.h"

namespace ns3
{

/// An allocator that scores each pair of station and RU, and takes the best matching.
class TwtMatchingAllocator : public TwtAllocator
{
  public:
    static TypeId GetTypeId();

    void Allocate(const TwtBlock& block, std::vector<TwtGrant>& grants) final;

  protected:
    /// A grant and what it is worth. One that is not worth more than 0 is left out.
    struct Offer
    {
        TwtGrant grant;  ///< what the pair would get
        double score{0}; ///< its worth
    };

  private:
    /// Fills offers[0 .. block.rus) for a candidate; returns false if it can use none.
    virtual bool MakeOffers(const TwtBlock& block, uint32_t candidate, Offer* offers) const = 0;

    TwtAssignment m_assignment;
    std::vector<Offer> m_offers;
    uint32_t m_turn{0};
};

} // namespace ns3

#endif /* TWT_MATCHING_ALLOCATOR_H */
