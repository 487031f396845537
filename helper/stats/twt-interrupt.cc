// SPDX-License-Identifier: GPL-2.0-only

#include "twt-interrupt.h"

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <thread>

namespace ns3
{

namespace
{

std::mutex g_mutex;
std::function<void()> g_cleanUp;

} // namespace

void
TwtCatchSignals()
{
    std::signal(SIGXFSZ, SIG_IGN);
    // A thread of its own waits for them, since one event or one plan may take minutes.
    sigset_t signals;
    sigemptyset(&signals);
    for (int number : {SIGINT, SIGTERM, SIGHUP})
    {
        if (struct sigaction action{}; sigaction(number, nullptr, &action) == 0 &&
                                       (number != SIGHUP || action.sa_handler != SIG_IGN))
        {
            sigaddset(&signals, number); // but for a SIGHUP under nohup
        }
    }
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    std::thread([signals] {
        int number = 0;
        sigwait(&signals, &number);
        const auto lock = TwtHoldSignals();
        if (g_cleanUp)
        {
            g_cleanUp();
        }
        std::fputs(g_cleanUp ? "twt: interrupted; nothing was written\n" : "twt: interrupted\n",
                   stderr);
        std::_Exit(1);
    }).detach();
}

std::unique_lock<std::mutex>
TwtHoldSignals()
{
    return std::unique_lock(g_mutex);
}

void
TwtSetCleanUp(std::function<void()> cleanUp)
{
    g_cleanUp = std::move(cleanUp);
}

} // namespace ns3
