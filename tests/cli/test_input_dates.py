"""Dates as registries release them: periods, zones, epochs and durations. All are simulated."""

import datetime

import pandas as pd
import pytest
from input_forms import PATIENTS, findings, recode, scan_flags, write
from table_files import data_set, workbook

MAP = [["unit", "x", "y"], ["a", 0, 0], ["b", 1, 0], ["c", 0, 1]]


def scan_counts(frailscan, dates, *flags, table=lambda rows: rows, status=0):
    """Every unit has 100 cases at each of the dates."""
    rows = [["unit", "when", "cases"]] + [[unit, date, 100] for unit in "abc" for date in dates]
    return frailscan(
        "scan", "--model", "poisson", "--map", write("map.csv", MAP), "--date", "when", "--data",
        write("cases", table(rows)), "--replicates", 0, "--direction", "high", "--population",
        write("people.csv", [["unit", "population"], *([unit, 9000] for unit in "abc")]), *flags,
        status=status)


def assert_even(run, period):
    assert f"Period            {period}" in run.out and run.err == ""


def periods(frequency, count, form=str):
    return [form(period) for period in pd.period_range("2019-01-01", periods=count, freq=frequency)]


@pytest.mark.parametrize("form", [str, lambda q: f"{q.year}-Q{q.quarter}",
                                  lambda q: f"Q{q.quarter} {q.year}"])
@pytest.mark.parametrize("flags", [[], ["--interval", "month", "--interval-length", 3]])
def test_quarters(frailscan, form, flags):
    assert_even(scan_counts(frailscan, periods("Q", 7, form), *flags),
                "2019-01-01 to 2020-09-30, in 7 intervals")


@pytest.mark.parametrize("pattern", ["%Y%m", "%Y-%m", "%m/%Y", "%b %Y", "%YM%m"])
def test_months(frailscan, pattern):
    assert_even(scan_counts(frailscan, periods("M", 14, lambda month: month.strftime(pattern))),
                "2019-01-01 to 2020-02-29, in 14 intervals")


@pytest.mark.parametrize("form", [str, lambda week: week.start_time.strftime("%G-W%V"),
                                  lambda week: week.start_time.strftime("%GW%V")])
def test_iso_weeks_through_a_year_of_53(frailscan, form):
    assert_even(scan_counts(frailscan, periods("W", 110, form)),
                "2018-12-31 to 2021-02-07, in 110 intervals")


def test_a_53rd_week_that_the_year_lacks_is_refused(frailscan):
    assert '"2019-W53" is not a week' in scan_counts(frailscan, ["2019-W52", "2019-W53"],
                                                     status=1).err


@pytest.mark.parametrize("name, first, count, period", [
    ("%th", 118, 5, "2019-01-01 to 2021-06-30, in 5 intervals"),
    ("%tq", 237, 6, "2019-04-01 to 2020-09-30, in 6 intervals"),
    ("%tm", 708, 14, "2019-01-01 to 2020-02-29, in 14 intervals"),
    ("%tw", 59 * 52, 6 * 52, "2019-01-01 to 2024-12-31, in 312 intervals")])
def test_stata_s_periods_have_their_lengths(frailscan, name, first, count, period):
    run = scan_counts(frailscan, range(first, first + count), "--max-time-fraction", 1.2 / count,
                      table=lambda rows: data_set("Stata 14", rows, formats={"when": name}))
    assert_even(run, period)
    cases = [line.split()[1] for line in run.out.splitlines() if line.startswith("  Cases  ")]
    assert set(cases) <= {"100,", "200,", "300,"}, "an interval has two periods' cases"


@pytest.mark.parametrize("dates, flags, words", [
    (periods("Q", 8), ["--interval", "month"], "a multiple of 3"),
    (periods("Q", 8), ["--interval", "week"], "cannot be week"),
    (periods("W", 30), ["--interval", "month"], "cannot be month"),
    (periods("Q", 8), ["--study-period", "2019-01,2021-01"], "as is 2019-01-01,2021-03-31")])
def test_intervals_do_not_cut_across_periods(frailscan, dates, flags, words):
    assert words in scan_counts(frailscan, dates, *flags, status=2).err


@pytest.mark.parametrize("frequency, flags, period", [
    ("QS", ["month", 3], "2019-01-01 to 2020-12-31"),
    ("Q", ["month", 3], "2019-01-01 to 2020-12-31"),
    ("5YS", ["year", 5], "2019-01-01 to 2058-12-31"),
    ("14D", ["week", 2], "2019-01-01 to 2019-04-22"),
    ("10D", ["day", 10], "2019-01-01 to 2019-03-21")])
def test_a_date_that_labels_its_interval_stands_for_all_of_it(frailscan, frequency, flags, period):
    dates = pd.date_range("2019-01-01", periods=8, freq=frequency).date
    run = scan_counts(frailscan, dates, "--interval", flags[0], "--interval-length", flags[1])
    assert_even(run, f"{period}, in 8 intervals")


@pytest.mark.parametrize("frequency, interval", [("QS", "month"), ("MS", "week"), ("7D", "month")])
def test_labels_that_the_intervals_cut_across_draw_a_warning(frailscan, frequency, interval):
    dates = pd.date_range("2019-01-01", periods=26, freq=frequency).date
    assert "as if each stood for a period" in scan_counts(frailscan, dates, "--interval",
                                                          interval).err


@pytest.mark.parametrize("time", ["01-01 00:00:00+01:00", "01-01T00:30+09", "12-31T23:00-05:00",
                                  "01-01 00:00:00 CET"])
def test_a_zone_does_not_move_the_day(frailscan, time):
    run = scan_counts(frailscan, [f"{year}-{time}" for year in (2020, 2021, 2022)],
                      "--interval", "year")
    assert_even(run, "2020-01-01 to 2022-12-31, in 3 intervals")


@pytest.mark.parametrize("options, origin", [({}, datetime.date(1899, 12, 30)),
                                             ({"date_1904": True}, datetime.date(1904, 1, 1))])
def test_a_workbook_s_day_numbers_count_from_its_own_epoch(frailscan, options, origin):
    days = [(datetime.date(year, 1, 1) - origin).days for year in (2020, 2021, 2022)]
    run = scan_counts(frailscan, days, "--interval", "year", "--date-format", "excel",
                      table=lambda rows: workbook({"Cases": rows}, **options))
    assert_even(run, "2020-01-01 to 2022-12-31, in 3 intervals")


@pytest.mark.parametrize("kind, name, warns", [
    ("SPSS", "DTIME15", False), ("SPSS", "TIME11", True), ("SAS", "TIME12", True),
    ("SAS transport 8", "HHMM", True)])
def test_durations_are_read_in_days(frailscan, kind, name, warns):
    rows = recode(PATIENTS, "time", lambda days: days * 86400)
    found = frailscan.json(scan_flags(data_set(kind, rows, formats={"time": name})))
    assert findings(found) == findings(frailscan.json(scan_flags(PATIENTS)))
    assert any("is read in days" in warning for warning in found["warnings"]) == warns
