// SPDX-License-Identifier: GPL-2.0-only

// Runs the suites in the stand-alone build. Inside ns-3, its own test-runner does.

#include "ns3/test.h"

int
main(int argc, char* argv[])
{
    return ns3::TestRunner::Run(argc, argv);
}
