# SPDX-License-Identifier: GPL-2.0-only
# For ns-3.35, the last release built with waf: the "core" part of sources.txt.

from waflib import Logs


def read_stems(context, *roles):
    lines = context.path.find_node("sources.txt").read().splitlines()
    rows = [line.split() for line in lines if line.startswith("core")]
    return [stem for _, role, stem in rows if role in roles]


def configure(conf):
    Logs.pprint("YELLOW", "twt: building the schedule, traffic, allocators, planner and slotted "
                "engine only. The on-air part needs ns-3.37 or later.")
    conf.report_optional_feature("TwtOnAir", "TWT on the air", False, "needs ns-3.37 or later")


def build(bld):
    def find(suffix, *roles):
        paths = [stem + suffix for stem in read_stems(bld, *roles)]
        return [path for path in paths if bld.path.find_node(path)]

    module = bld.create_ns3_module("twt", ["core", "network"])
    module.source = find(".cc", "public", "private")

    tests = bld.create_ns3_module_test_library("twt")
    tests.source = find(".cc", "test")

    headers = bld(features="ns3header")
    headers.module = "twt"
    headers.source = find(".h", "public")

    if bld.env.ENABLE_EXAMPLES:
        bld.twt_examples = [stem.split("/")[-1] for stem in read_stems(bld, "example")]
        bld.recurse("examples")
