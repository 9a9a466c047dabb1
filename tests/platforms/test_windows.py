"""The zip and the wheel for Windows under Wine, beside Linux's: run by `make test-windows`."""

import csv
import fcntl
import json
import os
import pty
import re
import select
import shutil
import struct
import subprocess
import sys
import termios
import zipfile
from pathlib import Path

import pytest
from conftest import BINARY, REFERENCE, ROOT, Town
from input_forms import write_shapefile
from table_files import workbook, zipped

DIST = Path(os.environ["FRAILSCAN_DIST"])
TOOLS = os.environ["WINDOWS_TOOLS"]
SYSTEM_DLLS = {"advapi32", "bcrypt", "kernel32", "msvcrt", "shell32"}
FOLDER = "Łódź 白血病 данные 🗺"
SCAN = ["scan", "--model", "cox", *Town.survival, "--replicates", "39"]


def run(*command, status=0, **options):
    done = subprocess.run([str(word) for word in command], stdin=subprocess.DEVNULL,
                          capture_output=True, timeout=600, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return (done.stderr if status else done.stdout).decode()


def on_drive(path):
    return "Z:" + str(Path(path).absolute()).replace("/", "\\")


def names_in(folder):
    return sorted(path.name for path in Path(folder).iterdir())


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    [archive] = DIST.glob("frailscan-*-windows-x86_64.zip")
    folder = tmp_path_factory.mktemp("unpacked")
    shutil.unpack_archive(archive, folder)
    return folder / archive.stem


@pytest.fixture
def exe(unpacked, tmp_path, monkeypatch):
    """The command, with no other file of the zip near it, and Town's files to work on."""
    work = tmp_path / "work"
    work.mkdir()
    monkeypatch.chdir(work)
    Town().write()
    return ["wine", shutil.copy(unpacked / "frailscan.exe", tmp_path)]


# ---- The zip ----

@pytest.mark.parametrize("name", ["frailscan.exe", "libfrailscan.dll"])
def test_it_needs_only_windows(unpacked, name):
    needed = re.findall(r"DLL Name: (\w+)", run(f"{TOOLS}objdump", "-p", unpacked / name))
    assert needed and {dll.lower() for dll in needed} <= SYSTEM_DLLS


def test_the_dll_exports_the_public_functions_alone(unpacked):
    listing = run(f"{TOOLS}objdump", "-p", unpacked / "libfrailscan.dll")
    exported = re.findall(r"\] (\S+)", listing.split("Name Pointer] Table")[1].split("\n\n")[0])
    public = re.findall(r"^ *(frailscan_\w+);", (ROOT / "lib/frailscan.map").read_text(), re.M)
    assert sorted(exported) == sorted(public)


def test_the_notice_names_every_licence(unpacked):
    notice = (unpacked / "licenses/NOTICE.txt").read_text()
    named = set(re.findall(r"[\w.-]+\.copyright|L?GPL-[\d.]+", notice))
    assert named | {"NOTICE.txt", "north-carolina.txt"} == set(names_in(unpacked / "licenses"))
    assert "    suitesparse=" in notice and (unpacked / "LICENSE.txt").exists()


def test_the_first_scan_of_the_note(unpacked):
    lines = re.findall(r"^  (\.\\frailscan .*)", (unpacked / "README.txt").read_text(), re.M)
    (unpacked / "first.bat").write_text("".join(f"@{line}\r\n" for line in lines))
    printed = run("wine", "cmd", "/c", "first.bat", cwd=unpacked)
    assert "significant" in printed and "Montgomery" in printed
    assert "Montgomery" in (unpacked / "report.html").read_text()


def test_a_cmake_project_links_the_dll(unpacked, tmp_path):
    run("cmake", ROOT / "tests/install/cmake", f"-DCMAKE_PREFIX_PATH={unpacked}",
        "-DCMAKE_SYSTEM_NAME=Windows", f"-DCMAKE_C_COMPILER={TOOLS}gcc", cwd=tmp_path)
    run("cmake", "--build", ".", cwd=tmp_path, env=os.environ | {"MAKEFLAGS": ""})
    shutil.copy(unpacked / "libfrailscan.dll", tmp_path)
    assert json.loads(run("wine", "shared.exe", cwd=tmp_path))[0]["units"] == [8, 13, 14, 15, 20]


# ---- Linux's results ----

def read_rows(name):
    return list(csv.reader((REFERENCE / "leuksurv" / name).read_text().splitlines()))


def write_leuksurv(folder):
    rows = read_rows("patients.csv")
    numbers = [[float(cell) for cell in row] for row in rows[1:]]
    (folder / "患者.xlsx").write_bytes(workbook([rows[0], *numbers]))
    districts = {}
    for first, second in read_rows("nwengland.bnd"):
        if first.isdigit() and second.isdigit() and int(second) > 1:
            districts.setdefault(first, []).append(ring := [])
        else:
            ring.append((float(first), float(second)))
    write_shapefile(districts.items())
    parts = {f"карта/okręgi{path.suffix}": path.read_bytes() for path in Path().glob("map.*")}
    (folder / "χάρτης.zip").write_bytes(zipped(parts))


@pytest.mark.skipif(not REFERENCE.is_dir(), reason="the reference data are absent")
def test_leuksurv_in_any_script_gives_the_report_of_linux_and_replaces_it(exe):
    folder = Path(FOLDER)
    folder.mkdir()
    write_leuksurv(folder)

    def scan(program, *flags):
        run(*program, "scan", "--data", folder / "患者.xlsx", "--map", folder / "χάρτης.zip",
            "--unit", "district", "--event", "cens", "--covariates", "age,sex,wbc",
            "--coordinates", "planar", "--title", FOLDER, "--replicates", 99, "--threads", 2,
            "--output", folder / "wynik.txt", "--report", folder / "отчёт.html", *flags)
        return [(folder / name).read_bytes().decode() for name in ("wynik.txt", "отчёт.html")]

    first = scan(exe, "--model", "exponential")
    files = names_in(folder)
    second = scan(exe)
    assert names_in(folder) == files and second != first
    assert second == scan([BINARY]) and "2, 5, 9, 12, 14" in second[0]
    assert first == scan([BINARY], "--model", "exponential")


# ---- Files ----

def test_paths_with_drives_backslashes_and_any_length(exe):
    deep = Path(FOLDER, *["a long name " * 5 + "!"] * 5)
    deep.mkdir(parents=True)
    (deep / "ą.csv").write_bytes(Path("patients.csv").read_bytes().replace(b"\r\n", b"\n"))
    run(*exe, "scan", "--model", "cox", "--replicates", 39, "--data", on_drive(deep / "ą.csv"),
        "--map", ".\\town.geojson", "--output", str(deep / "ż.txt").replace("/", "\\"),
        "--report", "page.html")
    assert "<h1>Spatial clusters in ą.csv<" in Path("page.html").read_text()
    found, expected = (deep / "ż.txt").read_text(), run(BINARY, *SCAN)
    assert found[found.index("Cluster"):] == expected[expected.index("Cluster"):]


def test_names_differ_by_more_than_case(exe):
    assert "would overwrite" in run(*exe, *SCAN, "--output", "PATIENTS.CSV", status=2)
    assert "same place" in run(*exe, *SCAN, "--output", "é.txt", "--report", ".\\É.TXT", status=2)


def test_output_may_be_thrown_away(exe):
    before = names_in(".")
    assert run(*exe, *SCAN, "--output", "NUL", "--report", "page.html") == ""
    assert names_in(".") == sorted([*before, "page.html"])


def test_a_file_that_another_program_has_open_is_kept(exe):
    Path("out.txt").write_text("old")
    Path("held.bat").write_text(
        f"@..\\frailscan.exe {' '.join(SCAN)} --output out.txt < out.txt\r\n@exit %errorlevel%\r\n")
    assert "another program has it open" in run("wine", "cmd", "/c", "held.bat", status=1)
    assert Path("out.txt").read_text() == "old"


# ---- The console ----

@pytest.fixture
def console(exe):
    """Starts the command on a terminal, which Wine makes a console of."""
    terminal, its_end = pty.openpty()
    fcntl.ioctl(its_end, termios.TIOCSWINSZ, struct.pack("4H", 24, 120, 0, 0))
    started = []

    def start(*words):
        started.append(subprocess.Popen(
            [*exe, *words], stdin=its_end, stdout=its_end, stderr=its_end, start_new_session=True,
            env=os.environ | {"TERM": "xterm"},
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0)))
        return started[0], terminal

    yield start
    for process in started:
        process.kill()
    os.close(terminal)
    os.close(its_end)


def wait_for(terminal, pattern):
    shown = b""
    while not re.search(pattern.encode(), re.sub(rb"\x1b\[[\d;?]*[a-zA-Z]", b"", shown)):
        assert select.select([terminal], [], [], 120)[0], shown
        shown += os.read(terminal, 4096)


def test_the_console_shows_any_script(console):
    process, terminal = console("graph", "--map", "Łódź-данные-χάρτης.csv")
    wait_for(terminal, "Łódź-данные-χάρτης.csv")
    assert process.wait(120) == 1


def test_progress_and_ctrl_c(console):
    Path("out.txt").write_text("old")
    before = names_in(".")
    process, terminal = console("scan", "--model", "weibull", *Town.survival, "--replicates",
                                "20000000", "--threads", "1", "--output", "out.txt")
    wait_for(terminal, r"\] *\d+%")
    os.write(terminal, b"\x03")
    wait_for(terminal, "interrupted")
    process.wait(120)
    assert names_in(".") == before and Path("out.txt").read_text() == "old"


# ---- The wheel ----

SCRIPT = """
import json, sys, frailscan as fs
line = fs.Map(id=range(12), x=range(12), y=[0] * 12, neighbors=[(i, i + 1) for i in range(11)])
patients = fs.simulate(fs.Design(line, size=30, cluster=[3, 4, 5], effect=2))
result = fs.scan(patients, line, replicates=99, threads=2)
result.report(sys.argv[1], title=sys.argv[1])
first = result.clusters.loc[1]
print(json.dumps([*first.units, first.p_calibrated, first.statistic]))
"""


@pytest.mark.skipif(not os.environ["WINDOWS_PYTHON"], reason="there is no micromamba")
def test_the_wheel_scans_in_a_windows_python(tmp_path):
    home, site = Path(os.environ["WINDOWS_PYTHON"]), tmp_path / FOLDER
    # On Linux, micromamba lays the packages that suit every system out as it would for Linux.
    [plain_packages] = home.glob("lib/python3*/site-packages")
    python = ["env", f"PYTHONPATH={on_drive(site)};{on_drive(plain_packages)}",
              f"WINEPATH={on_drive(home / 'Library/bin')}", "FRAILSCAN_LIBRARY=",
              f"WINEDLLOVERRIDES={os.environ['WINEDLLOVERRIDES']};ucrtbase=n,b",
              "wine", home / "python.exe"]
    [wheel] = DIST.glob("frailscan-*-py3-none-win_amd64.whl")
    assert "frailscan/licenses/NOTICE.txt" in zipfile.ZipFile(wheel).namelist()
    run(*python, "-m", "pip", "install", "--quiet", "--no-index", "--no-deps", "--no-cache-dir",
        "--no-compile", "--disable-pip-version-check", "--target", on_drive(site), on_drive(wheel))
    (tmp_path / "scan.py").write_text(SCRIPT)
    found = json.loads(run(*python, "scan.py", "отчёт.html", cwd=tmp_path))
    assert "отчёт" in (tmp_path / "отчёт.html").read_text()
    expected = json.loads(run(sys.executable, tmp_path / "scan.py", tmp_path / "linux.html"))
    assert found[:-2] == [3, 4, 5] and found == pytest.approx(expected, rel=1e-6)
