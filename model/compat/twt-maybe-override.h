// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_MAYBE_OVERRIDE_H
#define TWT_MAYBE_OVERRIDE_H

/**
 * @ingroup twt-compat
 * Declares a method that is an override only in some releases, as Application::AssignStreams() is
 * from ns-3.42 on. Installed headers do not know the release, so the keyword is left out.
 */
#ifdef __clang__
#define TWT_MAYBE_OVERRIDE(declaration)                                                            \
    _Pragma("clang diagnostic push")                                                               \
        _Pragma("clang diagnostic ignored \"-Winconsistent-missing-override\"")                    \
            declaration _Pragma("clang diagnostic pop")
#else
#define TWT_MAYBE_OVERRIDE(declaration) declaration
#endif

#endif /* TWT_MAYBE_OVERRIDE_H */
