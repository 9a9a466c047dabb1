"""Times whole commands, file reading included, and prints Markdown tables."""

import argparse
import json
import subprocess
from pathlib import Path

from . import peer, shapes
from .formats import formats
from .inputs import FEATURES, Registry
from .measure import Cost, compare, heading, row, run_once

MODELS = ["exponential", "poisson", "cox", "weibull", "log-weibull", "frailty"]


class Bench:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments

    def registry(self, units: int, patients_each: int = 100) -> Registry:
        return Registry(self.arguments.command, self.arguments.cache, units, patients_each)

    def run_peer(self, registry: Registry, model: str) -> Cost:
        cost = run_once(peer.command(self.arguments.satscan, registry, model))
        ours = json.loads(run_once(registry.scan(model, "--replicates", 0)).output)
        ratios = ours["clusters"][0]["statistic"], peer.best_ratio(registry, model)
        if abs(ratios[0] - ratios[1]) > 1e-4:
            raise SystemExit(f"the two {model} scans disagree: {ratios}")
        row(f"SaTScan, {model}", f"{cost.cpu_seconds:.1f} s", f"{cost.mebibytes:.0f} MiB",
            "", "", "")
        return cost

    def speed(self) -> None:
        """SaTScan sleeps in short runs, so it is charged its CPU time alone."""
        registry = self.registry(3000)
        heading("3,000 units and 300,000 patients or 30,000 cases", "Scan", "One thread",
                "Peak memory", "Times faster than SaTScan", "Two threads", "Gain")
        peers = {model: self.run_peer(registry, model)
                 for model in MODELS[:2] if self.arguments.satscan}
        for model in MODELS:
            one, two = compare(*[registry.scan(model, threads=threads)
                                 for threads in (1, 2)])
            if model == "frailty" and len(json.loads(one.output)["calibration_maxima"]) < 999:
                raise SystemExit("the frailty scan's calibration stopped early")
            rival = peers.get(model, peers.get("exponential"))
            ratio = f"{rival.cpu_seconds / one.seconds:.1f}" if rival else "SATSCAN is not set"
            row(model, f"{one.seconds:.2f} s", f"{one.mebibytes:.0f} MiB", ratio,
                f"{two.seconds:.2f} s", f"{one.seconds / two.seconds:.2f}")

    def growth(self) -> None:
        models = ["exponential", "cox", "frailty"]
        heading("100 patients a unit, windows of up to 500 units, two threads", "Units", *models)
        for units in (100, 1000, 3000, 10000, 30000):
            registry = self.registry(units)
            costs = [run_once(registry.scan(name, "--max-units", 500, threads=2))
                     for name in models]
            row(f"{units:,}", *[f"{c.seconds:.1f} s, {c.mebibytes:,.0f} MiB" for c in costs])

    def large_maps(self) -> None:
        registry = self.registry(20000, 1)
        heading("20,000 units with one patient or value each, two threads", "Scan", "Windows",
                "Time", "Peak memory")
        for model, windows, *options in [("exponential", "up to 50%"), ("cox", "up to 50%"),
                                         ("sar", "up to 200 units", "--max-units", "200")]:
            cost = run_once(registry.scan(model, *options, threads=2))
            row(model, windows, f"{cost.seconds:.1f} s", f"{cost.mebibytes:,.0f} MiB")

    def registry_survival(self) -> None:
        registry = self.registry(3000)
        heading("The default scan of 3,000 units and 300,000 patients, one thread", "With",
                "CPU time", "Peak memory")
        for feature in FEATURES:
            cost = run_once(registry.scan_with(feature))
            row(feature, f"{cost.cpu_seconds:.1f} s", f"{cost.mebibytes:,.0f} MiB")

    def frailty(self) -> None:
        print(flush=True)
        for study in ("registry", "exhaustive"):
            subprocess.run([self.arguments.stages, study], check=True)

    def formats(self) -> None:
        formats(self.arguments.command, self.arguments.cache)

    def shapes(self) -> None:
        shapes.space_time(self.arguments.command, self.arguments.cache, self.arguments.satscan)
        shapes.flexible(self.arguments.command)

    def windows(self) -> None:
        registry = self.registry(3000)
        heading("3,000 units, one thread: CPU time", "Scan", "Linux", "Windows", "Ratio")
        for model in MODELS:
            linux, *words = registry.scan(model)
            here, there = (run_once([*program, *words]).cpu_seconds
                           for program in ([linux], ["wine", self.arguments.exe]))
            row(model, f"{here:.1f} s", f"{there:.1f} s", f"{there / here:.2f}")


PARTS = ["speed", "growth", "large_maps", "registry_survival", "frailty", "formats", "shapes"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; by default all")
    parser.add_argument("--command", type=Path, required=True, help="the frailscan command")
    parser.add_argument("--stages", type=Path, required=True, help="built from stages.c")
    parser.add_argument("--cache", type=Path, required=True, help="keeps the simulated inputs")
    parser.add_argument("--satscan", type=Path, help="SaTScan's batch program")
    parser.add_argument("--exe", type=Path, help="frailscan.exe, to time in place of the parts")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {min(unknown)}")
    for part in ["windows"] if arguments.exe else arguments.parts or PARTS:
        getattr(Bench(arguments), part)()


main()
