// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INTERRUPT_H
#define TWT_INTERRUPT_H

namespace ns3
{

/// Lets the first signal end the work in good order, so that no partial file stays behind.
void TwtCatchSignals();

/// Whether one has come.
bool TwtIsInterrupted();

/// Throws std::runtime_error if one has.
void TwtCheckSignals();

} // namespace ns3

#endif /* TWT_INTERRUPT_H */
