# SPDX-License-Identifier: GPL-2.0-only
"""Tunes stock Wi-Fi, on short runs and on seeds that are not reported.

It tries every change of one setting to the best rival so far, and then the good changes together.
The best of all trials meet again in a run-off, on longer runs and new seeds, so that none wins by
its luck with one.
"""

import itertools
import math
from dataclasses import dataclass
from typing import Callable, Optional, Sequence

from .aims import Aim, Means
from .flags import FlagSpace
from .knobs import Option, Rival, Space
from .scenario import Scenario

# Runs settings for a duration on seeds. For each it returns the means, or else why it failed.
Trier = Callable[[Sequence[Option], float, Sequence[int]], list["Means | str"]]

FIRST_SEED = 1_000_001  # far from those that people report
# The search simulates as long as so many reported modes do, on at most MOST_SEEDS.
MODES_OF_EFFORT = 10
MOST_SEEDS = 5
START_UP = 0.15  # what starting a run costs, in simulated seconds of a busy channel
RUN_OFF_SHARE = 0.25  # of the effort
RUN_OFF_RIVALS = 8
RUN_OFF_SEEDS = 2
TRIALS = 110  # about four rounds
LEAST_TRIALS = 40  # the starts and one round
# A trial covers so many of the slowest flow's periods or deadlines, and at least so many seconds.
LEAST_WAITS = 4
LEAST_SECONDS = 0.5
MOST_COMBINED = 5  # changes
MOST_CAUTIOUS = 3  # rivals with more power than the best
HOPELESS = 0.15  # a trial that is so far behind in the first measure is not followed up
LEEWAY = 10  # tolerances, within which a far more frugal rival is still worth showing


@dataclass(frozen=True)
class Effort:
    trials: int
    seconds: float  # of each
    run_off_seconds: float  # 0 for no run-off
    finalists: int

    @classmethod
    def plan(cls, scenario: Scenario, seeds: int, quick: bool) -> "Effort":
        def fit(seconds: float) -> float:
            least = max(LEAST_SECONDS, scenario.block, scenario.find_time_for(LEAST_WAITS))
            return min(round(max(seconds, least), 3), scenario.duration)

        if quick:
            return cls(LEAST_TRIALS, fit(scenario.duration / 10), 0, 2)
        total = MODES_OF_EFFORT * min(seeds, MOST_SEEDS) * scenario.duration
        searching = (1 - RUN_OFF_SHARE) * total
        seconds = fit(searching / TRIALS - START_UP)
        return cls(max(round(searching / (seconds + START_UP)), LEAST_TRIALS), seconds,
                   fit(RUN_OFF_SHARE * total / (RUN_OFF_RIVALS * RUN_OFF_SEEDS) - START_UP), 4)

    def count_runs(self) -> int:
        return self.trials + RUN_OFF_RIVALS * RUN_OFF_SEEDS * (self.run_off_seconds > 0)


class Search:
    def __init__(self, space: "Space | FlagSpace", aim: Aim, effort: Effort,
                 reported_seeds: Sequence[int], trier: Trier) -> None:
        self.space = space
        self.aim = aim
        self.effort = effort
        self.seeds = list(itertools.islice(
            (seed for seed in itertools.count(FIRST_SEED) if seed not in reported_seeds),
            1 + RUN_OFF_SEEDS))
        self._trier = trier
        self.trials: dict[Rival, Means] = {}
        self.run_off: dict[Rival, Means] = {}
        self.failures: dict[Option, str] = {}
        self._tried: set[Option] = set()

    def _sleeps(self, rival: Rival) -> bool:
        return self.space.sleeps(rival, self.trials[rival])

    def _run(self, rivals: Sequence[Rival], seconds: float,
             seeds: Sequence[int]) -> dict[Rival, Means]:
        settings = list(map(self.space.list_settings, rivals))
        found = {}
        for rival, own, outcome in zip(rivals, settings, self._trier(settings, seconds, seeds)):
            if isinstance(outcome, str):
                self.failures[own] = outcome
            else:
                found[rival] = outcome
        return found

    def _try(self, rivals: Sequence[Rival], reserve: int = 0) -> None:
        """Those that are new, as far as the effort goes."""
        new = []
        for rival in rivals:
            settings = self.space.list_settings(rival)
            if settings not in self._tried and len(self._tried) < self.effort.trials - reserve:
                self._tried.add(settings)
                new.append(rival)
        if new:
            self.trials.update(self._run(new, self.effort.seconds, self.seeds[:1]))

    def _improve(self, leader: Rival) -> None:
        moves = list(self.space.list_neighbours(leader))
        self._try([rival for _, rival in moves], reserve=MOST_COMBINED - 1)
        scores = {rival: self.aim.score(means) for rival, means in self.trials.items()}
        better = sorted((move for move in moves if scores.get(move[1], -math.inf) > scores[leader]),
                        key=lambda move: -scores[move[1]])
        changes: dict[int, int] = {}
        combined = []
        for index, rival in better:
            if index not in changes and len(changes) < MOST_COMBINED:
                changes[index] = rival[index]
                combined.append(tuple(changes.get(i, place) for i, place in enumerate(leader)))
        self._try(combined)

    def _list_leaders(self, trials: dict[Rival, Means]) -> list[Rival]:
        """The rival, the best of those that sleep, and the best in the first measure alone."""
        sleepers = {rival: means for rival, means in trials.items() if self._sleeps(rival)}
        return list(dict.fromkeys([self.aim.choose(trials), self.aim.choose(sleepers or trials),
                                   self.aim.choose(trials, 0)]))

    def _list_cautious(self, trials: dict[Rival, Means]) -> list[Rival]:
        """The best like the rival at each higher limit of power. A low limit costs a slower MCS,
        which may lose only bursts so large that a short run has none."""
        rival = self.aim.choose(trials)
        alike = [{other: means for other, means in trials.items()
                  if self.space.count_power_steps(other) == steps
                  and self._sleeps(other) == self._sleeps(rival)}
                 for steps in range(self.space.count_power_steps(rival))]
        return [self.aim.choose(some) for some in alike if some][:MOST_CAUTIOUS]

    def _rank(self) -> list[Rival]:
        """Best first. Settings that changed nothing, and hopeless ones, are left out."""
        distinct: dict[tuple[float, ...], Rival] = {}
        for rival in self.aim.list_near(self.trials, HOPELESS):
            distinct.setdefault(self.aim.rate(self.trials[rival]), rival)
        return sorted(distinct.values(), key=lambda rival: -self.aim.score(self.trials[rival]))

    def _find_next(self, done: set[Rival]) -> Optional[Rival]:
        leaders = self._list_leaders(self.trials)
        turn = len(done) % 2  # the first two take turns
        return next((rival for rival in leaders[turn:] + leaders + self._rank()[:2]
                     if rival not in done), None)

    def _list_entrants(self) -> list[Rival]:
        """The leaders, and then in turns the best of each kind that they are: asleep or awake."""
        leaders = self._list_leaders(self.trials)
        kinds = ([rival for rival in self._rank() if self._sleeps(rival) == sleeps]
                 for sleeps in dict.fromkeys(map(self._sleeps, leaders)))
        rest = filter(None, itertools.chain(*itertools.zip_longest(*kinds)))
        return list(dict.fromkeys(
            [*leaders, *self._list_cautious(self.trials), *rest]))[:RUN_OFF_RIVALS]

    def find_finalists(self) -> list[Rival]:
        """The rivals to run on the reported seeds; none if every trial failed."""
        self._try(self.space.list_starts())
        done: set[Rival] = set()
        while (self.trials and len(self._tried) + MOST_COMBINED <= self.effort.trials
               and (leader := self._find_next(done))):
            done.add(leader)
            self._improve(leader)
        if self.trials and self.effort.run_off_seconds:
            self.run_off = self._run(self._list_entrants(), self.effort.run_off_seconds,
                                     self.seeds[1:])
        if not (best := self.run_off or self.trials):
            return []
        rival, *leaders = self._list_leaders(best)
        # Waking costs a little goodput, less than the noise of a trial. So if the rival sleeps, its
        # settings also run awake, and if it does not, the best that sleeps does.
        other = [self.space.wake(rival)] if self._sleeps(rival) else leaders[:1]
        return list(dict.fromkeys(
            [rival, *other, *self._list_cautious(best), *leaders, self.aim.choose(best, LEEWAY),
             self.aim.choose_quickest(best)]))[:self.effort.finalists]
