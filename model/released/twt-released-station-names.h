// SPDX-License-Identifier: GPL-2.0-only

// The headers that twt-station-manager.h has brought in for programs of earlier releases.

#ifndef TWT_RELEASED_STATION_NAMES_H
#define TWT_RELEASED_STATION_NAMES_H

#include "twt-negotiation.h"
#include "twt-wake-schedule.h"

#include "ns3/event-id.h"
#include "ns3/twt-action-listener.h"
#include "ns3/twt-scs-requester.h"
#include "ns3/twt-sta-listeners.h"

#endif /* TWT_RELEASED_STATION_NAMES_H */
