// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_INSPECT_TABLES_H
#define TWT_INSPECT_TABLES_H

#include "../common/twt-json.h"
#include "twt-inspector.h"

namespace ns3
{

/// The columns of triggers.csv.
extern const char* const TWT_TRIGGER_COLUMNS;
/// The columns of violations.csv.
extern const char* const TWT_VIOLATION_COLUMNS;

/// Writes a row of triggers.csv for each User Info field.
void TwtWriteTrigger(std::ostream& os,
                     const TwtCapturedFrame& frame,
                     const TwtCapturedTrigger& trigger,
                     const TwtAirUse& air);
/// Writes a row of violations.csv.
void TwtWriteViolation(std::ostream& os, const TwtInspector::Violation& violation);

/// The lists of
/// inspection.json.
TwtJson TwtMakeTables(const TwtInspector& inspector);
/// Prints a list of objects in columns, under a title.
void TwtPrintTable(std::ostream& os, const std::string& title, const TwtJson& rows);

} // namespace ns3

#endif /* TWT_INSPECT_TABLES_H */
