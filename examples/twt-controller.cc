// SPDX-License-Identifier: GPL-2.0-only

// A controller of the user's own follows a changing load. Quiet stations share a group that wakes
// seldom. Busy ones get a second group beside it, which is sized for them and removed when none is
// left. The controller sees only what the AP knows, and the applications are stock ones.

#include "twt-example-load.h"

#include "ns3/command-line.h"
#include "ns3/twt-helper.h"

#include <iostream>

using namespace ns3;

class Controller
{
  public:
    explicit Controller(Ptr<TwtSchedulerManager> ap)
        : m_ap(ap)
    {
        Simulator::Schedule(Seconds(1), &Controller::Step, this);
    }

  private:
    static constexpr uint32_t BUSY_GROUP = 1;

    void Step()
    {
        const auto stations = m_ap->GetStationStatus();
        m_received.resize(stations.size());
        std::vector<bool> busy;
        for (std::size_t i = 0; i < stations.size(); ++i)
        {
            busy.push_back(stations[i].uplinkPackets - m_received[i] + stations[i].uplinkBacklog >
                           20);
            m_received[i] = stations[i].uplinkPackets;
        }
        if (busy != m_busy)
        {
            Reschedule(busy);
        }
        m_busy = busy;
        Simulator::Schedule(MilliSeconds(250), &Controller::Step, this);
    }

    void Reschedule(const std::vector<bool>& busy)
    {
        const auto count = std::count(busy.begin(), busy.end(), true);
        const bool exists = m_ap->GetSchedule().groups.size() > BUSY_GROUP;
        const TwtGroup periods{MicroSeconds(5120), MicroSeconds(20480), MicroSeconds(2048) * count};
        std::cout << Simulator::Now().GetSeconds() << " s: " << count << " busy stations\n";
        if (count == 0)
        {
            if (exists)
            {
                m_ap->RemoveGroup(BUSY_GROUP);
            }
            return;
        }
        exists ? m_ap->SetGroup(BUSY_GROUP, periods) : m_ap->AddGroup(periods);
        for (uint32_t i = 0; i < busy.size(); ++i)
        {
            busy[i] ? m_ap->Join(i, BUSY_GROUP) : m_ap->Leave(i, BUSY_GROUP);
        }
    }

    Ptr<TwtSchedulerManager> m_ap;
    std::vector<uint64_t> m_received;
    std::vector<bool> m_busy;
};

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    const ExampleBss bss(4);
    TwtHelper twt;
    twt.AddGroup(Time(), MicroSeconds(102400), MicroSeconds(4096));
    Controller controller(twt.Install(bss.ap, bss.stations));

    const ExampleLoad load(bss);
    Simulator::Stop(Seconds(7.5));
    Simulator::Run();
    const bool whole = load.Report();
    Simulator::Destroy();
    return whole ? 0 : 1;
}
