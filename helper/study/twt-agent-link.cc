// SPDX-License-Identifier: GPL-2.0-only

#include "twt-agent-link.h"

#include "ns3/twt-error.h"

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

namespace ns3
{

namespace
{

/// Nobody is left to read results, and a program must not run on without its agent.
[[noreturn]] void
EndWithoutAgent()
{
    std::fputs("twt: the agent has gone\n", stderr);
    std::_Exit(1);
}

} // namespace

bool
TwtAgentLink::IsWanted()
{
    return std::getenv("TWT_AGENT") != nullptr;
}

TwtAgentLink::TwtAgentLink()
{
    const char* path = std::getenv("TWT_AGENT");
    const char* step = std::getenv("TWT_AGENT_STEP_NS");
    m_step = NanoSeconds(step != nullptr ? std::strtoll(step, nullptr, 10) : 0);
    sockaddr_un address{};
    address.sun_family = AF_UNIX;
    if (path == nullptr || std::strlen(path) >= sizeof(address.sun_path) ||
        !m_step.IsStrictlyPositive())
    {
        TwtRefuse("TWT_AGENT or TWT_AGENT_STEP_NS is not as ns3_twt sets it; unset TWT_AGENT");
    }
    std::copy_n(path, std::strlen(path), address.sun_path);
    m_socket = socket(AF_UNIX, SOCK_STREAM, 0);
    if (connect(m_socket, reinterpret_cast<const sockaddr*>(&address), sizeof(address)) != 0)
    {
        const std::string cause = std::strerror(errno);
        close(m_socket);
        TwtRefuse("no agent listens at ", path, ": ", cause, "; unset TWT_AGENT");
    }
}

TwtAgentLink::~TwtAgentLink()
{
    close(m_socket);
}

Time
TwtAgentLink::GetStep() const
{
    return m_step;
}

void
TwtAgentLink::Write(const void* data, uint64_t bytes)
{
    std::string message(reinterpret_cast<const char*>(&bytes), sizeof(bytes));
    message.append(static_cast<const char*>(data), bytes);
    for (std::size_t done = 0; done < message.size();)
    {
        const ssize_t count =
            send(m_socket, message.data() + done, message.size() - done, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR)
        {
            EndWithoutAgent();
        }
        done += std::max<ssize_t>(count, 0);
    }
}

void
TwtAgentLink::Read(void* data, uint64_t bytes) const
{
    for (std::size_t done = 0; done < bytes;)
    {
        const ssize_t count = recv(m_socket, static_cast<char*>(data) + done, bytes - done, 0);
        if (count == 0 || (count < 0 && errno != EINTR))
        {
            EndWithoutAgent();
        }
        done += std::max<ssize_t>(count, 0);
    }
}

void
TwtAgentLink::Send(const TwtJsonValue& description)
{
    std::ostringstream text;
    description.Write(text);
    Write(text.str().data(), text.str().size());
}

void
TwtAgentLink::Send(const std::vector<double>& observation)
{
    Write(observation.data(), observation.size() * sizeof(double));
}

std::optional<TwtSchedule>
TwtAgentLink::Receive()
{
    uint64_t bytes = 0;
    Read(&bytes, sizeof(bytes));
    std::vector<int64_t> words(bytes / sizeof(int64_t));
    Read(words.data(), words.size() * sizeof(int64_t));
    if (words.empty())
    {
        return std::nullopt;
    }
    std::size_t at = 0;
    const auto next = [&words, &at] { return words.at(at++); };
    const auto nextPeriods = [&next] {
        return TwtGroup{MicroSeconds(next()), MicroSeconds(next()), MicroSeconds(next())};
    };
    TwtSchedule schedule;
    for (int64_t groups = next(); groups > 0; --groups)
    {
        schedule.groups.push_back(nextPeriods());
    }
    while (at < words.size())
    {
        auto& memberships = schedule.memberships.emplace_back();
        for (int64_t count = next(); count > 0; --count)
        {
            memberships.push_back(next());
        }
        auto& agreements = schedule.agreements.emplace_back();
        for (int64_t count = next(); count > 0; --count)
        {
            const TwtGroup periods = nextPeriods();
            agreements.push_back(
                {periods.interval, periods.duration, next() != 0, next() != 0, periods.offset});
        }
    }
    return schedule;
}

} // namespace ns3
