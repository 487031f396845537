// SPDX-License-Identifier: GPL-2.0-only

#include "../mac/ap/twt-multi-user-scheduler.h"
#include "../mac/sta/twt-sta-frame-exchange-manager.h"

namespace ns3
{

namespace
{

/// Makes an earlier name the parent of a type, so that GetObject() and Config paths find it by
/// both.
template <typename Type>
void
AddEarlierName(const char* name)
{
    TypeId tid = Type::GetTypeId();
    tid.SetParent(
        TypeId(name).SetParent(tid.GetParent()).SetGroupName("Twt").HideFromDocumentation());
}

const struct EarlierNames
{
    EarlierNames()
    {
        AddEarlierName<TwtBaseFrameExchangeManager>("ns3::TwtFemBase");
        AddEarlierName<TwtFrameExchangeManager>("ns3::TwtFem");
        AddEarlierName<TwtApFrameExchangeManager>("ns3::TwtApFem");
        AddEarlierName<TwtStaFrameExchangeManager>("ns3::TwtStaFem");
        AddEarlierName<TwtMultiUserScheduler>("ns3::TwtTriggerSender");
    }
} g_earlierNames;

} // namespace

} // namespace ns3
