// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RELEASE_H
#define TWT_RELEASE_H

// The build defines TWT_NS3_MINOR (37 for ns-3.37; 999 for 3-dev) and TWT_NS3_NAME. Headers that
// include this one are not installed, so users' programs need neither.

/// Whether ns-3 is release 3.minor or later.
#define TWT_NS3_SINCE(minor) (TWT_NS3_MINOR >= (minor))

#endif /* TWT_RELEASE_H */
