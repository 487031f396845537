# SPDX-License-Identifier: GPL-2.0-only
"""Runs the scenario program for many points and seeds, on all cores."""

import json
import os
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Sequence

from common.errors import writing
from common.progress import Progress


@dataclass(frozen=True)
class Point:
    """The settings of some runs that differ only in their seed."""

    experiment: str
    x: float
    grouping: str
    allocator: str
    budget: str
    rate: str
    engine: str = "slotted"
    seconds: int = 10


@dataclass(frozen=True)
class Job:
    point: Point
    command: str
    scenario: dict[str, Any]


@dataclass(frozen=True)
class Sample:
    timely: float
    load: float = 0  # the highest of the stations' average power over budget
    bound: float = 0


Samples = dict[Point, list[Sample]]


def run_job(job: Job) -> Sample:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with writing(folder / "scenario.json"):
            (folder / "scenario.json").write_text(json.dumps(job.scenario))
        done = subprocess.run(
            [os.environ["TWT_PROGRAM"], job.command, folder / "scenario.json",
             f"--engine={job.point.engine}", f"--out={folder}"], capture_output=True, text=True)
        if done.returncode != 0:
            raise RuntimeError(f"{job.point} failed, so nothing was written: {done.stderr.strip()}")
        if job.command == "plan":
            plan = json.loads((folder / "plan.json").read_text())
            return Sample(plan["predicted_pps"], bound=plan["upper_bound_pps"])
        summary = json.loads((folder / "summary.json").read_text())
    return Sample(summary["timely_pps"], max(
        station["average_power_w"] / station["power_budget_w"] for station in summary["stations"]))


def run_all(jobs: Sequence[Job]) -> Samples:
    samples: Samples = {}
    progress = Progress(len(jobs))
    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        for job, sample in zip(jobs, pool.map(run_job, jobs)):
            samples.setdefault(job.point, []).append(sample)
            progress.step()
    finally:
        pool.shutdown(cancel_futures=True)
    return samples
