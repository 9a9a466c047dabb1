"""How the time and memory that a table takes grow with its file, in each format."""

import gzip
import random
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from .measure import Cost, heading, row, run_once

Rows = list[list[object]]
USUAL = 10_000
N_UNITS = 10


def as_text(rows: Rows) -> bytes:
    return "".join(",".join(map(str, cells)) + "\n" for cells in rows).encode()


def writers() -> dict[str, Callable[[Rows], bytes]]:
    files = import_module("cli.table_files")
    zipped: Callable[[dict[str, bytes]], bytes] = files.zipped
    data_set: Callable[[str, Rows], bytes] = files.data_set
    return {"CSV": as_text,
            "gzip": lambda rows: gzip.compress(as_text(rows)),
            "zip": lambda rows: zipped({"patients.csv": as_text(rows)}),
            "xlsx": files.workbook,
            "Stata": lambda rows: data_set("Stata 14", rows),
            "SAS": lambda rows: data_set("SAS", rows),
            "SPSS": lambda rows: data_set("SPSS compressed", rows)}


def simulate(count: int) -> Rows:
    draw = random.Random(1)
    header: Rows = [["unit", "time", "event", "name"]]
    return header + [
        [i % N_UNITS, draw.expovariate(1), int(draw.random() < 0.8), f"patient {i}"]
        for i in range(count)]


def report(name: str, runs: list[tuple[float, Cost]]) -> None:
    own = runs.pop(0)[1].mebibytes
    row(name, ", ".join(f"{size:.2f}" for size, _ in runs),
        ", ".join(f"{cost.mebibytes - own:.1f}" for _, cost in runs),
        ", ".join(f"{cost.cpu_seconds:.2f}" for _, cost in runs))


def formats(command: Path, cache: Path) -> None:
    """Memory is the peak less that for 100 rows, which is the program's own."""
    cache.mkdir(parents=True, exist_ok=True)
    units, data = cache / "formats-units.csv", cache / "formats-patients"
    units.write_text("".join(["id,x,y\n"] + [f"{i},{1000 * i},0\n" for i in range(N_UNITS)]))
    scan = [command, "scan", "--model", "exponential", "--replicates", 0, "--threads", 1,
            "--data", data, "--map", units]
    tables = [simulate(count) for count in (100, USUAL, 10 * USUAL)]
    heading(f"Reading {USUAL:,} and {10 * USUAL:,} simulated patients", "Format", "File (MiB)",
            "Memory (MiB)", "CPU (s)")
    for name, write in writers().items():
        runs = [(data.write_bytes(write(rows)) / 2**20, run_once(scan)) for rows in tables]
        report(name, runs)
    life_tables(command, cache, units)


def life_tables(command: Path, cache: Path, units: Path) -> None:
    """Each year has 200 rates, in one long table or on a sheet of its own."""
    def sheet(year: int) -> Rows:
        header: Rows = [["year", "age", "male mx", "female mx"]]
        return header + [[year, age, 1e-4 * 1.08**age, 7e-5 * 1.08**age] for age in range(100)]

    workbook: Callable[[dict[str, Rows]], bytes] = import_module("cli.table_files").workbook
    layouts: dict[str, Callable[[range], bytes]] = {
        "CSV": lambda years: as_text(sheet(0)[:1] + [r for year in years for r in sheet(year)[1:]]),
        "xlsx": lambda years: workbook({str(year): sheet(year) for year in years})}
    data, table = cache / "formats-patients", cache / "formats-life-table"
    data.write_text("unit,time,event,start,age,sex\n" + "".join(
        f"{i % N_UNITS},{9 * i + 9},{i % 2},2019-01-01,{50 + i % 30},{'MF'[i % 3 % 2]}\n"
        for i in range(100)))
    scan = [command, "scan", "--frailty", "iid", "--replicates", 0, "--threads", 1, "--data", data,
            "--map", units, "--start", "start", "--age", "age", "--life-table-by", "sex",
            "--life-table", table]
    heading("Reading life tables of 40 and 400 years", "Format", "File (MiB)", "Memory (MiB)",
            "CPU (s)")
    for name, write in layouts.items():
        runs = [(table.write_bytes(write(range(2022 - count, 2022))) / 2**20, run_once(scan))
                for count in (4, 40, 400)]
        report(name, runs)
