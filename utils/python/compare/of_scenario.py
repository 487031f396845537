# SPDX-License-Identifier: GPL-2.0-only
"""Compares TWT with stock Wi-Fi in a scenario, whose every setting the search knows."""

import argparse
import json
from typing import Iterator

from common.errors import Refusal
from common.text import say
from sweep.command import resumable
from sweep.folder import Folder
from sweep.grid import Grid

from . import modes
from .aims import FRUGAL, PROTECTIVE
from .comparison import Comparison
from .conclusion import conclude
from .knobs import Space
from .printing import list_run_hints
from .runs import Trials, prepare_modes, run_reported, run_twt
from .scenario import Scenario
from .search import Effort, Search


def read_scenario(grid: Grid) -> Scenario:
    """Under TWT. Of several APs, those that are stock ones beside one with TWT stay so."""
    def resolve(twt: tuple[str, ...]) -> Scenario:
        campaign, inputs = prepare_modes(grid, {modes.TWT: twt})
        return Scenario(json.loads(inputs[f"{campaign.points[0].id}.json"]), twt)

    scenario = resolve(("access=twt",))
    if "aps" not in scenario.resolved:
        return scenario
    given = resolve(())
    return given if given.with_twt else resolve(given.reach(scenario.twt))


def list_modes(options: argparse.Namespace, scenario: Scenario, stock: modes.Modes) -> modes.Modes:
    wide = scenario.restricted and not options.quick
    return {**modes.get_own(scenario),
            **modes.lend_settings(scenario, next(iter(stock.values()), ())),
            **(modes.list_restricted_variants(scenario) if wide else {}),
            **(modes.list_causes(scenario) if options.causes else {}),
            **stock,
            **(modes.list_others_alone(scenario) if wide else {})}


def list_hints(scenario: Scenario, space: Space, comparison: Comparison,
               search: Search) -> Iterator[str]:
    """What limits the meaning of the figures."""
    if space.fixed:
        yield f"The search left alone what you set: {', '.join(space.fixed)}."
    yield from list_run_hints(comparison, search)
    if len(scenario.with_twt) < len(scenario.bsss):
        yield ("In TWT's runs the APs without TWT ran as you set them up, and in each stock mode "
               "they used that mode like all other APs.")
    if scenario.groups or any(scenario.get_word(bss["allocator"], "type") != "adaptive"
                              for bss in scenario.with_twt.values()):
        yield ("TWT ran as you set it up. It mostly does better with --set=groups=auto "
               "--set=allocator.type=adaptive --set=allocator.objective=bursts.")
    if scenario.fades and scenario.knows_channel:
        yield ("Both sides may know each fade exactly, as no real radio does; try "
               "--set=radio.knowledge=measured.")
    if scenario.restricted:
        return
    if any(entry.get("device", "ideal") == "ideal" for entry in scenario.entries):
        yield "An ideal radio wakes for free, which flatters TWT; try --set=device=tgax."
    if not any("battery" in entry for entry in scenario.entries):
        yield "For battery life, add a battery, as with --set=stations.battery=220mAh."


def compare_scenario(options: argparse.Namespace, grid: Grid) -> Comparison:
    if taken := [key for key in ("access", "powerSave")
                 if key.lower() in map(grid.get_key, grid.settings)]:
        raise Refusal(f"--set={taken[0]}: the comparison sets that itself; leave it out")
    scenario = read_scenario(grid)
    aim = PROTECTIVE if scenario.restricted else FRUGAL
    own = modes.get_own(scenario)
    effort = Effort.plan(scenario, len(grid.seeds), options.quick)
    folder = Folder(options.out)
    with folder.hold(), resumable():
        run_twt(options, grid, own, folder)
        say(f"tuning stock Wi-Fi, in up to {effort.count_runs()} runs of {effort.seconds:g} s"
            + " or more" * (effort.run_off_seconds > effort.seconds))
        space = Space(scenario, grid.settings)
        search = Search(space, aim, effort, grid.seeds,
                        Trials(options, grid, own, effort.count_runs()))
        finalists = search.find_finalists()
        tuned = modes.name_tuned(list(map(space.list_settings, finalists)))
        stock = {**tuned, **({} if options.quick and tuned else modes.list_untuned(scenario))}
        comparison = Comparison(
            run_reported(options, grid, list_modes(options, scenario, stock), folder), aim, stock)
        conclude(comparison, search, dict(zip(tuned, finalists)),
                 list_hints(scenario, space, comparison, search))
    return comparison
