"""Installs the last commit outside the checkout, as a user would: run by `make test-install`."""

import json
import os
import platform
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pytest

ROOT = Path(__file__).resolve().parents[2]
PLANTED = "high in units 8 13 14 15 20,"

# What each example must print, and how often.
EXAMPLES = {
    "areal.c": {"high in units 0 1 2,": 1},
    "demo.c": {"Cluster 1: shorter survival": 1},
    "frailty.c": {PLANTED: 1, "calibrated p": 1, "hazard ratio": 1},
    "raii.cpp": {"Ash, Birch": 1, "did you mean `replicates`?": 1},
    "registry.c": {"cancelled": 1, PLANTED: 1, "calibrated p": 1},
    "survival_models.c": {PLANTED: 4, ", p = ": 5},
}

OPTIONAL_HEADERS = ["archive.h", "expat.h", "readstat.h", "shapefil.h", "sqlite3.h", "zlib.h",
                    "libqhull_r/qhull_ra.h"]


def run(*command: object, cwd: Path, **variables: object) -> str:
    """Runs without the settings of the make that started the tests."""
    kept = {name: os.environ[name] for name in ("PATH", "HOME", "TMPDIR") if name in os.environ}
    done = subprocess.run([str(word) for word in command], cwd=cwd, text=True, capture_output=True,
                          env=kept | {name: str(value) for name, value in variables.items()})
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def files_in(folder: Path) -> set[str]:
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


@dataclass
class Installation:
    source: Path
    prefix: Path
    built_for_library: set[str]

    def run(self, *command: object, cwd: Path) -> str:
        return run(*command, cwd=cwd, PKG_CONFIG_PATH=self.prefix / "lib/pkgconfig",
                   LD_LIBRARY_PATH=self.prefix / "lib")

    def compile(self, source: Path, program: Path, static: bool = False) -> Path:
        flags = self.run("pkg-config", "--cflags", "--libs", *["--static"] * static, "frailscan",
                         cwd=program.parent)
        if static:
            flags = flags.replace("-lfrailscan", "-l:libfrailscan.a")
        compiler = ["c++", "-std=c++17"] if source.suffix == ".cpp" else ["cc", "-std=c99"]
        self.run(*compiler, "-Wall", "-Wextra", "-Werror", "-pthread", source, "-o", program,
                 *shlex.split(flags), cwd=program.parent)
        return program


def install(source: Path, **settings: str) -> Installation:
    prefix = source.parent / "prefix"
    make = ["make", f"-j{os.cpu_count()}", f"PREFIX={prefix}"]
    run(*make, "install-library", cwd=source, **settings)
    built_for_library = files_in(source / "build")
    run(*make, "install", cwd=source, **settings)
    run(sys.executable, "-m", "pip", "install", "--no-build-isolation", "--no-deps", "--no-index",
        "--target", prefix / "python", ".", cwd=source, **settings)
    # Nothing that was installed may look for the folder that it was built in.
    return Installation(source.rename(source.with_name("moved")), prefix, built_for_library)


# The two builds try the settings that packagers use, and must not differ in their results. Low
# optimisation is quick to compile. The clone lacks all the command's optional libraries.
@pytest.fixture(scope="module")
def archive(tmp_path_factory: pytest.TempPathFactory) -> Installation:
    folder = tmp_path_factory.mktemp("archive")
    run("tar", "-xzf", os.environ["FRAILSCAN_ARCHIVE"], cwd=folder)
    return install(next(folder.glob("libfrailscan-*")), CFLAGS="-O1 -flto=auto", BLAS_LIBS="-lblas")


@pytest.fixture(scope="module")
def clone(tmp_path_factory: pytest.TempPathFactory) -> Installation:
    folder = tmp_path_factory.mktemp("clone")
    run("git", "clone", "--quiet", ROOT, "source", cwd=folder)
    (folder / "hidden/libqhull_r").mkdir(parents=True)
    for header in OPTIONAL_HEADERS:
        (folder / "hidden" / header).write_text("#error this library is absent\n")
    return install(folder / "source", CFLAGS="-O0", WIDE_VECTORS="no", BLAS_LIBS="-llapack -lblas",
                   CPPFLAGS=f"-I{folder}/hidden")


def clusters_of(clusters: list[dict[str, Any]]) -> list[tuple[object, ...]]:
    """To the 15 digits that the command prints."""
    return [([int(unit) for unit in cluster["units"]],
             *(f"{cluster[key]:.15g}" for key in ("statistic", "p_value", "p_calibrated")))
            for cluster in clusters]


def scan_every_way(installed: Installation, folder: Path) -> dict[str, list[tuple[object, ...]]]:
    """Only the program that links the shared library is told where it is."""
    folder.mkdir()
    tests = installed.source / "tests/install"
    shared = installed.compile(tests / "frailty_scan.c", folder / "shared")
    static = installed.compile(tests / "frailty_scan.c", folder / "static", static=True)
    assert "libfrailscan.so.0" in run("readelf", "-d", shared, cwd=folder)
    assert "libfrailscan" not in run("readelf", "-d", static, cwd=folder)
    found = {
        "shared": json.loads(installed.run(shared, cwd=folder)),
        "static": json.loads(run(static, cwd=folder)),
        "python": json.loads(run(sys.executable, tests / "frailty_scan.py", cwd=folder,
                                 PYTHONPATH=installed.prefix / "python")),
        "command": json.loads(run(
            installed.prefix / "bin/frailscan", "scan", "--data", "patients.csv", "--map",
            "map.csv", "--neighbors", "map.gal", "--covariates", "age", "--replicates", 49,
            "--format", "json", cwd=folder))["clusters"],
    }
    return {way: clusters_of(clusters) for way, clusters in found.items()}


def test_command_programs_and_python_agree(archive: Installation, clone: Installation,
                                           tmp_path: Path) -> None:
    from_archive = scan_every_way(archive, tmp_path / "archive")
    expected = from_archive["shared"]
    assert expected[0][0] == [8, 13, 14, 15, 20]
    assert from_archive == dict.fromkeys(from_archive, expected)
    assert scan_every_way(clone, tmp_path / "clone") == from_archive


@pytest.mark.parametrize("name", sorted(
    path.name for path in (ROOT / "examples").glob("*.c*") if path.name != "sqlite.c"))
def test_example_runs(archive: Installation, name: str, tmp_path: Path) -> None:
    program = archive.compile(archive.source / "examples" / name, tmp_path / "example")
    output = archive.run(program, cwd=archive.source)
    assert {text: output.count(text) for text in EXAMPLES[name]} == EXAMPLES[name], output


def test_library_needs_nothing_of_the_command(archive: Installation) -> None:
    assert not [name for name in archive.built_for_library if name.startswith("obj/src/")]
    needs = run("readelf", "-d", "lib/libfrailscan.so", cwd=archive.prefix)
    needs += (archive.prefix / "lib/pkgconfig/frailscan.pc").read_text()
    assert not [name for name in ("jansson", "libshp", "-lshp", "lapacke") if name in needs]


def test_link_time_optimisation_exports_no_more(archive: Installation) -> None:
    run("tests/abi/check_exports.sh", archive.prefix / "lib/libfrailscan.so",
        archive.prefix / "lib/libfrailscan.a", cwd=archive.source, CC="cc")


def test_wide_vectors_can_be_left_out(archive: Installation, clone: Installation) -> None:
    for installed, has_them in ((archive, platform.machine() == "x86_64"), (clone, False)):
        code = run("objdump", "-d", "lib/libfrailscan.so", cwd=installed.prefix)
        assert ("%ymm" in code) == has_them


@pytest.mark.parametrize("name, content, library", [
    ("map.csv.gz", b"\x1f\x8b\x08" + bytes(20), "zlib"),
    ("map.xlsx", b"PK\x03\x04" + bytes(40), "libarchive"),
    ("map.dta", b"<stata_dta><header><release>118", "ReadStat"),
    ("map.shp", bytes(100), "shapelib"),
    ("map.gpkg", b"SQLite format 3" + bytes(100), "SQLite"),
    ("map.csv", b"id,x,y\na,0,0\nb,1,0\nc,0,1\n", "Qhull"),
])
def test_an_absent_library_is_named(clone: Installation, name: str, content: bytes, library: str,
                                    tmp_path: Path) -> None:
    (tmp_path / name).write_bytes(content)
    done = subprocess.run([clone.prefix / "bin/frailscan", "graph", "--map", tmp_path / name,
                           "--neighbors", "delaunay"], capture_output=True, text=True)
    assert done.returncode == 1 and f"built without {library}" in done.stderr


def first_cluster(program: Path) -> list[int]:
    return list(json.loads(run(program, cwd=program.parent))[0]["units"])


def test_a_wholly_static_program(archive: Installation, tmp_path: Path) -> None:
    flags = archive.run("pkg-config", "--cflags", "--libs", "--static", "frailscan", cwd=tmp_path)
    run("cc", "-static", archive.source / "tests/install/frailty_scan.c", *shlex.split(flags),
        cwd=tmp_path)
    assert "NEEDED" not in run("readelf", "-d", "a.out", cwd=tmp_path)
    assert first_cluster(tmp_path / "a.out") == [8, 13, 14, 15, 20]


def test_cmake_finds_both_libraries_wherever_they_are_moved(archive: Installation,
                                                            tmp_path: Path) -> None:
    moved = shutil.copytree(archive.prefix, tmp_path / "a new place", symlinks=True)
    run("cmake", archive.source / "tests/install/cmake", f"-DCMAKE_PREFIX_PATH={moved}",
        cwd=tmp_path)
    assert str(archive.prefix) not in run("cmake", "--build", ".", "--verbose", cwd=tmp_path)
    for program, is_shared in (("shared", True), ("static", False)):
        assert ("libfrailscan" in run("readelf", "-d", program, cwd=tmp_path)) == is_shared
        assert first_cluster(tmp_path / program) == [8, 13, 14, 15, 20]
    assert "METIS" not in run("nm", "static", cwd=tmp_path)


def test_man_finds_the_installed_pages(archive: Installation) -> None:
    pages = archive.prefix / "share/man"
    run("tests/abi/check_man.sh", pages, cwd=archive.source)
    for section in (1, 7):
        run("man", "-M", pages, "-w", section, "frailscan", cwd=pages)


def test_staged_install_and_uninstall(archive: Installation, tmp_path: Path) -> None:
    stage = tmp_path / "a stage"
    neighbour = stage / "opt/scan/share/man/man3/frailscan_of_another_package.3"
    neighbour.parent.mkdir(parents=True)
    neighbour.touch()
    before = files_in(stage)
    make = ["make", f"DESTDIR={stage}", "PREFIX=/opt/scan"]

    run(*make, "install", cwd=archive.source)
    installed = {name for name in files_in(archive.prefix) if not name.startswith("python/")}
    assert files_in(stage) - before == {f"opt/scan/{name}" for name in installed}
    assert run("pkg-config", "--variable=libdir", "frailscan", cwd=stage,
               PKG_CONFIG_PATH=stage / "opt/scan/lib/pkgconfig") == "/opt/scan/lib\n"

    run(*make, "uninstall", cwd=archive.source)
    assert files_in(stage) == before
