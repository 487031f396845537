// SPDX-License-Identifier: GPL-2.0-only

#include "twt-interrupt.h"

#include <csignal>
#include <stdexcept>

namespace ns3
{

namespace
{

volatile std::sig_atomic_t g_interrupted = 0;

} // namespace

void
TwtCatchSignals()
{
    for (int number : {SIGINT, SIGTERM, SIGHUP})
    {
        std::signal(number, [](int caught) {
            g_interrupted = 1;
            std::signal(caught, SIG_DFL);
        });
    }
}

bool
TwtIsInterrupted()
{
    return g_interrupted != 0;
}

void
TwtCheckSignals()
{
    if (TwtIsInterrupted())
    {
        throw std::runtime_error("interrupted; nothing was written");
    }
}

} // namespace ns3
