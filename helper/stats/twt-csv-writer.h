// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_CSV_WRITER_H
#define TWT_CSV_WRITER_H

#include "twt-results.h"

namespace ns3
{

/// @addtogroup twt-stats
/// @{

/// Formats a number with the fewest digits that read back as the same double.
std::string TwtFormatNumber(double value);

/// Quotes text as one CSV field that a spreadsheet will not take for a formula.
std::string TwtQuoteCsv(const std::string& text);

/// Writes the header of allocations.csv, and returns an observer that writes its rows.
TwtAllocationObserver TwtWriteAllocations(std::ostream& os);
/// Writes the header of allocations.csv with a last column for the direction, and returns an
/// observer that writes its rows.
TwtAllocationObserver TwtWriteAllocationsByDirection(std::ostream& os);

/// Writes the header of packets.csv, and returns an observer that writes a row for each packet.
TwtPacketObserver TwtWritePackets(std::ostream& os);
/// Writes the header of packets.csv with a last column for the flow, and returns an observer that
/// writes a row for each packet.
TwtPacketObserver TwtWritePacketsByFlow(std::ostream& os);

/// Writes the header of sleep.csv, and returns an observer that writes its rows.
TwtSleepObserver TwtWriteSleep(std::ostream& os);

/// @}

} // namespace ns3

#endif /* TWT_CSV_WRITER_H */
