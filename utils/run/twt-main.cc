// SPDX-License-Identifier: GPL-2.0-only

#include "../../helper/stats/twt-interrupt.h"
#include "../../helper/stats/twt-output-file.h"
#include "twt-commands.h"

#include "ns3/rng-seed-manager.h"
#include "ns3/twt-error.h"

#include <iostream>

#ifdef __GLIBC__
#include "ns3/simulator.h"

#include <malloc.h>
#endif

using namespace ns3;

namespace
{

void
Execute(const TwtOptions& options)
{
    const std::string name = options.file.empty() ? "the paper's scenario" : options.file;
    try
    {
        const bool run = options.command == "run";
        std::optional<TwtScenarioFile> read(std::in_place,
                                            options.file,
                                            options.settings,
                                            options.engine == "packet" ||
                                                (run && options.engine.empty()));
        // A plan is for the air, with what an AP knows there, unless its rates are Shannon's.
        if (!run && options.engine.empty() && !read->bsss.front().shannon &&
            read->documents.front()["radio"].value("knowledge", "") == "measured")
        {
            read.emplace(options.file, options.settings, true);
        }
        const TwtScenarioFile& file = *read;
        // The scenario alone decides the draws, whatever the environment says.
        RngSeedManager::SetSeed(1);
        RngSeedManager::SetRun(file.seed);
        (run ? TwtRunCommand : TwtPlanCommand)(options, file);
    }
    catch (const TwtConfigError& error)
    {
        const std::string what = error.what();
        TwtRefuse(what.rfind(name, 0) == 0 || what.rfind("--out", 0) == 0 ? "" : name + ": ", what);
    }
}

} // namespace

int
main(int argc, char* argv[])
{
#ifdef __GLIBC__
    // ns-3's spectra come and go so fast that returning their memory takes a tenth of a run.
    mallopt(M_TRIM_THRESHOLD, 1 << 26);
#endif
    try
    {
        TwtCatchSignals();
        // Until the simulator has first run, ns-3 keeps a list of every Time in case their
        // resolution changes. That would take a third of a plan or of a slotted run.
        Simulator::Run();
        Simulator::Destroy();
        TwtOutputFile& printed = TwtOutputFile::GetStandardOutput();
        const TwtOptions options({argv + 1, argv + argc});
        if (options.command == "help")
        {
            std::cout << TwtOptions::GetUsage();
        }
        else
        {
            Execute(options);
        }
        printed.Check();
        return 0;
    }
    catch (const std::exception& error)
    {
        std::cerr << "twt: " << TwtMakePrintable(error.what()) << '\n';
        return dynamic_cast<const TwtConfigError*>(&error) != nullptr ? 2 : 1;
    }
}
