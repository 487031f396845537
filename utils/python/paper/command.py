# SPDX-License-Identifier: GPL-2.0-only
"""Reproduces the experiments of Roy et al., draws them and judges the paper's claims."""

import csv
import tempfile
from dataclasses import astuple, fields
from pathlib import Path

from common.errors import Parser, Refusal, explain_unusable, parse_path, writing
from common.intervals import estimate

from .experiments import SCHEMES, list_jobs
from .figures import draw
from .findings import write_findings
from .runs import Point, Samples, run_all


def write_points(samples: Samples, path: Path) -> None:
    with path.open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow([field.name for field in fields(Point)]
                       + ["seeds", "timely_pps", "timely_pps_ci95", "worst_power_over_budget"])
        for point, runs in samples.items():
            table.writerow([*astuple(point), len(runs), *estimate([run.timely for run in runs]),
                            max(run.load for run in runs) or ""])


def main(arguments: list[str]) -> None:
    parser = Parser(prog="twt paper", description=__doc__)
    parser.add_argument("--out", type=parse_path, required=True, help="a new or empty folder")
    parser.add_argument("--quick", action="store_true",
                        help="a few runs of 1 s, to try the command; not for results")
    options = parser.parse_args(arguments)
    out = options.out.resolve()
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise Refusal(f"--out={options.out}: holds something already; name a new folder")
    try:
        out.parent.mkdir(parents=True, exist_ok=True)
        staging = tempfile.TemporaryDirectory(prefix=".partial-", dir=out.parent)
    except OSError as error:
        raise explain_unusable(options.out, error) from error

    with staging as name:
        samples = run_all(list_jobs(options.quick))
        folder = Path(name) / "results"
        folder.mkdir()
        findings = "A quick trial: not for results.\n\n" * options.quick + write_findings(samples)
        with writing(options.out / "findings.txt"):
            (folder / "findings.txt").write_text(findings)
        with writing(options.out / "points.csv"):
            write_points(samples, folder / "points.csv")
        for experiment in SCHEMES:
            for figure, content in draw(samples, experiment).items():
                with writing(options.out / figure):
                    (folder / figure).write_bytes(content)
        print(findings, end="", flush=True)
        folder.rename(out)
