// SPDX-License-Identifier: GPL-2.0-only

#include "twt-declaration.h"

#include "ns3/wifi-mac.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TwtDeclaration);

TypeId
TwtDeclaration::GetTypeId()
{
    static TypeId tid = TypeId("ns3::TwtDeclaration").SetParent<Object>().SetGroupName("Twt");
    return tid;
}

Ptr<TwtDeclaration>
TwtDeclaration::Get(Ptr<WifiMac> station)
{
    if (!station->GetObject<TwtDeclaration>())
    {
        station->AggregateObject(CreateObject<TwtDeclaration>());
    }
    return station->GetObject<TwtDeclaration>();
}

} // namespace ns3
