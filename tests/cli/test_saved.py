"""--save, frailscan report and frailscan settings."""

import json
import re
from pathlib import Path

import pytest


@pytest.mark.parametrize("form", ["table", "json", "csv", "geojson"])
def test_a_saved_scan_gives_every_format_again(frailscan, town, form):
    first = frailscan(town.scan("cox"), "--format", form, "--save", "kept", "--report", "a.html")
    again = frailscan("report", "kept", "--format", form, "--report", "b.html")
    assert again.out == first.out
    assert Path("b.html").read_text() == Path("a.html").read_text()


def test_a_saved_scan_is_suppressed_and_titled_later(frailscan, town):
    frailscan(town.scan("cox"), "--save", "kept")
    later = ["--suppress", "5", "--title", "For the public"]
    frailscan(town.scan("cox"), *later, "--report", "a.html")
    page = frailscan("report", "kept", *later, "--format", "html").out
    assert "For the public" in page and page == Path("a.html").read_text()


def test_a_scan_that_was_saved_suppressed_stays_so(frailscan, town):
    first = frailscan(town.scan("cox"), "--suppress", "5", "--save", "kept", "--format", "json")
    assert frailscan("report", "kept", "--format", "json").out == first.out


def test_report_refuses_what_it_cannot_take(frailscan, town):
    frailscan(town.scan("cox"), "--save", "kept", "--format", "json", "--output", "a.json")
    assert "--save" in frailscan.bad_usage("report")
    assert "would overwrite kept" in frailscan.bad_usage("report", "kept", "--output", "kept")
    assert "a.json is not a scan that --save wrote" in frailscan.bad_data("report", "a.json")


def test_the_settings_are_the_flags(frailscan):
    settings = json.loads(frailscan("settings").out)
    names = [setting["name"] for setting in settings]
    assert len(set(names)) == len(names)
    assert all({"type", "default", "help"} <= setting.keys() for setting in settings)
    for task in ("scan", "graph", "simulate", "power", "report"):
        flags = re.findall(r"(?m)^  --([a-z-]+)", frailscan(task, "--help").out)
        assert flags == [setting["name"].replace("_", "-") for setting in settings
                         if task in setting["tasks"]]


def test_the_code_asks_only_for_settings_that_exist(frailscan, root):
    """A name that is not in the catalogue would be noticed only when its line ran."""
    names = {setting["name"] for setting in json.loads(frailscan("settings").out)}
    asking = (r"\b(?:fs_(?:is_set|is_choice|\w+_of|given_for|numbers_given)|flags_(?:text|is|find)"
              r"|setting_of)\((?:[&\w>.-]*(?:values|flags|reader|own)), \"(\w+)\"")
    asked = {name for folder in ("lib/analysis", "lib/catalogue", "src")
             for path in (root / folder).rglob("*.c")
             for name in re.findall(asking, path.read_text())}
    assert len(asked) > 40 and asked <= names
