"""Runs the studies behind docs/validation.md, and writes their tables and plots into it."""

import argparse
import shutil
import sys
from collections.abc import Callable
from pathlib import Path

from . import (calibration, checks, counts, fields, frailty, functional, leuksurv, registry, sar,
               shapes, stress)
from .page import Page
from .runner import Runner, StudyError

DOCS = Path(__file__).resolve().parents[2] / "docs"

STUDIES: dict[str, Callable[[Runner, Page], None]] = {
    "leuksurv": leuksurv.run,
    "calibration": calibration.run,
    "edges": stress.run_edges,
    "priors": stress.run_priors,
    "fields": fields.run_france,
    "fields-600": fields.run_600,
    "designs": stress.run_designs,
    "clusters": stress.run_clusters,
    "large": stress.run_large,
    "wrong": stress.run_wrong,
    "registry": registry.run,
    "excess": checks.run_little_excess,
    "checks": checks.run_rates,
    "counts": counts.run,
    "independence": frailty.run_independence,
    "correlation": frailty.run_correlation,
    "censoring": frailty.run_censoring,
    "sar": sar.run,
    "functional": functional.run,
    "shapes": shapes.run,
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="validation", description=__doc__)
    parser.add_argument("studies", nargs="*", help=f"of {', '.join(STUDIES)}; by default all")
    parser.add_argument("--command", type=Path, required=True, help="the frailscan command")
    parser.add_argument("--data", type=Path, required=True, help="holds france/ and leuksurv/")
    parser.add_argument("--cache", type=Path, required=True, help="keeps each cell's result")
    parser.add_argument("--fresh", action="store_true",
                        help="run again the cells that another build of the command ran")
    parser.add_argument("--trial", type=int, metavar="N",
                        help="N data sets a cell, with the page written to the cache, not to docs")
    arguments = parser.parse_args()
    for name in arguments.studies:
        if name not in STUDIES:
            parser.error(f"there is no study '{name}': choose from {', '.join(STUDIES)}")
    if not (arguments.data / "france").is_dir():
        parser.error(f"the reference data are not in {arguments.data}: set VALIDATION_DATA")
    return arguments


def open_page(arguments: argparse.Namespace) -> Page:
    if arguments.trial is None:
        return Page(DOCS / "validation.md")
    folder = arguments.cache / "trial"
    folder.mkdir(parents=True, exist_ok=True)
    return Page(Path(shutil.copy(DOCS / "validation.md", folder)))


def main() -> None:
    arguments = parse_arguments()
    page = open_page(arguments)
    for name in arguments.studies or STUDIES:
        runner = Runner(arguments.command, arguments.data, arguments.cache, arguments.fresh,
                        arguments.trial)
        try:
            STUDIES[name](runner, page)
        except StudyError as error:
            sys.exit(f"{name}: {error}")
        print(f"{name}: {runner.cpu_seconds:.0f} s of CPU; written to {page.path}", flush=True)
        if runner.stale_cells > 0:
            print(f"{name}: {runner.stale_cells} cells are from another build of the command; "
                  "FRESH=1 runs them again", file=sys.stderr)


if __name__ == "__main__":
    main()
