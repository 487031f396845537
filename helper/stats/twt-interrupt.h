// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INTERRUPT_H
#define TWT_INTERRUPT_H

#include <functional>
#include <mutex>

namespace ns3
{

/// @addtogroup twt-stats
/// @{

/// From now on SIGINT, SIGTERM and SIGHUP end the program at once, with exit status 1. A file that
/// outgrows its limit fails to be written, as on a full disk. Call it before any thread starts.
void TwtCatchSignals();

/// Puts off that end for as long as the lock is held.
std::unique_lock<std::mutex> TwtHoldSignals();

/// Sets what to do first, on another thread. Call it while holding that lock.
void TwtSetCleanUp(std::function<void()> cleanUp);

/// @}

} // namespace ns3

#endif /* TWT_INTERRUPT_H */
