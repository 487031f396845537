// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_WALL_SETTINGS_H
#define TWT_WALL_SETTINGS_H

#include "twt-setting.h"

#include "ns3/twt-tgax-loss-model.h"

namespace ns3
{

/// The keys of "channel" that choose TGax's path loss and its walls.
std::vector<std::string> TwtListTgaxKeys();

/// Reads those; nothing if the path loss is not one of TGax's.
std::optional<TwtTgaxLoss> TwtReadTgaxLoss(const TwtSetting& channel);

} // namespace ns3

#endif /* TWT_WALL_SETTINGS_H */
