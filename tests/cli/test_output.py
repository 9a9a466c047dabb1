"""Where output goes, and what a failed or interrupted run leaves behind."""

import os
import pty
import re
import resource
import select
import signal
import subprocess
from pathlib import Path

import pytest

ENDLESS = ["scan", "--model", "weibull", "--data", "patients.csv", "--map", "town.geojson",
           "--replicates", 20000000, "--threads", 1]


def snapshot():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


def test_a_file_gets_what_standard_output_would(frailscan, town):
    expected = frailscan(town.scan("cox")).out
    assert frailscan(town.scan("cox"), "--output", "out.txt").out == ""
    assert Path("out.txt").read_text() == expected
    assert Path("out.txt").stat().st_mode == Path("patients.csv").stat().st_mode
    for name in ("-", "/dev/stdout", "/dev/fd/1"):
        assert frailscan(town.scan("cox"), "--output", name).out == expected


def test_redirected_standard_output_is_appended_to(frailscan, town):
    Path("log").write_text("earlier\n")
    with open("log", "a") as log:
        subprocess.run(frailscan.line(town.scan("cox"), "--output", "/dev/stdout"), stdout=log,
                       check=True)
    assert Path("log").read_text().startswith("earlier\nScan of")


def test_a_named_pipe(frailscan, town):
    os.mkfifo("pipe")
    with subprocess.Popen(frailscan.line(town.scan("cox"), "--output", "pipe")) as process:
        assert Path("pipe").read_text().startswith("Scan of")
    assert process.returncode == 0 and Path("pipe").is_fifo()


def test_links_and_permissions_are_kept(frailscan, town):
    Path("folder").mkdir()
    Path("folder/link").symlink_to("real")
    frailscan(town.scan("cox"), "--output", "folder/link")
    Path("folder/real").chmod(0o640)
    frailscan(town.scan("poisson"), "--output", "folder/link")
    assert Path("folder/link").is_symlink() and "poisson" in Path("folder/real").read_text()
    assert Path("folder/real").stat().st_mode & 0o777 == 0o640


def test_a_failed_run_changes_nothing(frailscan, town):
    Path("out.txt").write_text("old")
    before = snapshot()
    frailscan.bad_data(town.scan("cox"), "--max-fraction", 0.001, "--output", "out.txt",
                       "--report", "new.html")
    assert snapshot() == before


def test_a_write_error_in_one_output_spares_its_old_file_and_the_result(frailscan, town):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (6000, 6000))

    Path("out.txt").write_text("old")
    Path("page.html").write_text("old")
    before = snapshot()
    line = frailscan.line(town.scan("cox"), "--output", "out.txt", "--report", "page.html")
    done = subprocess.run(line, preexec_fn=limit_file_size, capture_output=True, text=True)
    assert done.returncode == 1 and "cannot write page.html" in done.stderr
    assert Path("out.txt").read_text().startswith("Scan of")
    assert snapshot() | {"out.txt": b"old"} == before


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no /dev/full")
def test_a_full_disk_is_noticed(frailscan, town):
    with open("/dev/full", "w") as full:
        done = subprocess.run(frailscan.line(town.scan("cox")), stdout=full,
                              stderr=subprocess.PIPE, text=True)
    assert done.returncode == 1 and "No space left" in done.stderr


@pytest.mark.parametrize("flag", ["--output", "--report"])
@pytest.mark.parametrize("path", ["absent/out", ".", "patients.csv/out"])
def test_an_unwritable_output_is_found_before_the_scan(frailscan, town, flag, path):
    assert f"cannot write {path}" in frailscan.bad_data(ENDLESS, flag, path)


@pytest.mark.parametrize("flag", ["--output", "--report"])
@pytest.mark.parametrize("path", ["patients.csv", "./town.geojson", "soft", "hard"])
def test_an_input_is_never_overwritten(frailscan, town, flag, path):
    os.symlink("patients.csv", "soft")
    os.link("patients.csv", "hard")
    before = snapshot()
    assert "would overwrite" in frailscan.bad_usage(town.scan("cox"), flag, path)
    assert snapshot() == before


def test_inputs_that_no_flag_names_outright_are_spared_too(frailscan):
    for name in ("map.shp", "map.dbf", "units.txt"):
        Path(name).write_text("kept")
    assert "overwrite" in frailscan.bad_usage("graph", "--map", "map.shp", "--output", "map.dbf")
    assert "overwrite" in frailscan.bad_usage("simulate", "--map", "map.shp", "--effect", 1,
                                              "--cluster", "@units.txt", "--output", "units.txt")


@pytest.mark.parametrize("flags", ["--output same --report ./same", "--report -"])
def test_two_outputs_need_two_places(frailscan, town, flags):
    assert "same place" in frailscan.bad_usage(town.scan("cox"), flags.split())


def test_a_name_that_suggests_another_format(frailscan, town):
    assert "--format json" in frailscan(town.scan("cox"), "--output", "out.json").err


def read_until(terminal, pattern):
    screen = b""
    while not re.search(pattern, screen):
        assert select.select([terminal], [], [], 60)[0], screen
        screen += os.read(terminal, 4096)
    return screen


def test_progress_on_a_terminal_and_a_clean_interrupt(frailscan, town):
    Path("out.txt").write_text("old")
    before = snapshot()
    terminal, its_end = pty.openpty()
    process = subprocess.Popen(frailscan.line(ENDLESS, "--output", "out.txt"), stderr=its_end,
                               env={**os.environ, "TERM": "xterm"},
                               preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    try:
        read_until(terminal, rb"\] \d+%, [\d.]+ (s|min|h) left")
        process.send_signal(signal.SIGINT)
        assert b"\r\x1b[Kfrailscan: interrupted" in read_until(terminal, b"interrupted")
        assert process.wait(60) == -signal.SIGINT
    finally:
        process.kill()
        os.close(terminal)
        os.close(its_end)
    assert snapshot() == before
