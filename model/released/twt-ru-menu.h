// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RU_MENU_H
#define TWT_RU_MENU_H

#include "ns3/twt-ru-layouts.h"

namespace ns3
{

/// @addtogroup twt-released
/// @{

/// An earlier name of TwtRuLayouts.
using TwtRuMenu = TwtRuLayouts;

/// @}

} // namespace ns3

#endif /* TWT_RU_MENU_H */
