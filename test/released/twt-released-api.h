// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_RELEASED_API_H
#define TWT_RELEASED_API_H

#include <type_traits>

namespace ns3::released
{

/// An argument of a type.
template <typename Type>
Type A();

} // namespace ns3::released

/// Requires that an expression compiles, and that its value can be taken as the type that follows.
#define IS(expression, ...)                                                                        \
    static_assert(std::is_convertible_v<decltype((expression)), __VA_ARGS__>, #expression)

#endif /* TWT_RELEASED_API_H */
