"""Life tables as they are published. Each must give the fit of the plain table that it stands for.

The patients and the rates are simulated."""

import random
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from life_layouts import LAYOUTS, by_sex, dying, excel

BY_SEX = ["--life-table-by", "sex"]


def cells_of(rate_at=lambda year, age: (year, age), years=range(2010, 2017), ages=range(50, 101)):
    """`rate_at` gives the year and the age whose rate a cell takes."""
    return pd.DataFrame([
        (sex, year, age, (1.6 if sex == "male" else 1) * 0.9 ** (y - 2010) * np.exp(a / 12 - 9.6))
        for sex in ("male", "female") for year in years for age in ages
        for y, a in [rate_at(year, age)]], columns=["sex", "year", "age", "rate"])


def write_patients(sexes=("male", "female")):
    """They are aged 60 to 88 in 2010 to 2013, and are followed for up to three years."""
    draw = random.Random(3)
    Path("map.csv").write_text("unit,x,y\na,0,0\nb,1,0\n")
    Path("patients.csv").write_text("unit,start,age,sex,time,event\n" + "".join(
        f"{draw.choice('ab')},{2010 + i % 4}-{draw.randint(1, 12):02}-10,"
        f"{draw.uniform(60, 88):.2f},{draw.choice(sexes)},{min(time, 1095)},{int(time < 1095)}\n"
        for i in range(80) for time in [1 + int(draw.expovariate(1 / 900))]))


class Scan:
    flags = ["scan", "--data", "patients.csv", "--map", "map.csv", "--start", "start",
             "--age", "age", "--covariates", "age", "--frailty", "iid", "--intervals", 1,
             "--replicates", 0, "--threads", 1, "--format", "json", "--life-table"]

    def __init__(self, frailscan):
        self.frailscan = frailscan

    def __call__(self, table, *flags):
        """The coefficient of age, and the warnings. The table is a path or a frame."""
        run = self.frailscan(self.flags, self.path(table), *flags)
        return run.json["fit"]["coefficients"]["age"], run.err

    def refusal(self, table, *flags):
        return self.frailscan.bad_data(self.flags, self.path(table), *flags)

    def plain(self, cells, flags=BY_SEX):
        return approx(self(cells, flags)[0], rel=1e-6)

    @staticmethod
    def path(table):
        if isinstance(table, pd.DataFrame):
            table.to_csv("life.csv", index=False)
            return "life.csv"
        return table


@pytest.fixture
def scan(frailscan):
    write_patients()
    return Scan(frailscan)


def test_the_fit_shows_a_table_that_is_a_year_or_an_age_out(scan):
    for shifted in (lambda year, age: (year + 1, age), lambda year, age: (year, age + 1)):
        assert scan(cells_of(shifted), BY_SEX)[0] != scan.plain(cells_of())


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_plain_table_s_fit(scan, layout):
    fit, said = scan(*layout(cells_of()), BY_SEX)
    assert fit == scan.plain(cells_of())
    assert all("abridged to periods" in line for line in said.splitlines() if "life table" in line)


@pytest.mark.parametrize("change, taken", [(lambda rates: rates, "deaths per person-year"),
                                           (lambda rates: np.exp(-rates), "of surviving")])
def test_numbers_of_no_stated_kind_are_read_with_a_warning(scan, change, taken):
    fit, said = scan(by_sex(cells_of().assign(rate=lambda cells: change(cells.rate))), BY_SEX)
    assert fit == scan.plain(cells_of()) and taken in said


def test_the_usual_names_come_before_others(scan):
    cells = cells_of()
    cells.insert(3, "agegroup", cells.age // 5 * 5)
    cells.insert(3, "period", "2010-2016")
    assert scan(cells.assign(death_rate=0.2, time=1), BY_SEX)[0] == scan.plain(cells_of())


def test_a_column_for_each_sex_comes_before_one_for_both(scan):
    wide = by_sex(cells_of()).rename(columns={"male": "rate_m", "female": "rate_f"})
    assert scan(wide.assign(rate=0.01), BY_SEX)[0] == scan.plain(cells_of())


# ---- Years and ages ----

def test_one_period_with_no_year_holds_for_all(scan):
    fit, said = scan(cells_of(years=[2012]).drop(columns="year"), BY_SEX)
    assert fit == scan.plain(cells_of(lambda year, age: (2012, age))) and "has no years" in said


def test_a_skipped_year_takes_the_one_before(scan):
    fit, said = scan(cells_of(years=[2005, 2012, 2015]), BY_SEX)
    held = cells_of(lambda year, age: (2005 if year < 2012 else 2012 if year < 2015 else 2015, age))
    assert fit == scan.plain(held) and "skips years such as 2010" in said


@pytest.mark.parametrize("label", ["{}-{}", "{}/{}", "{} to {}"])
@pytest.mark.parametrize("length", [4, 5])
def test_a_period_holds_for_its_years(scan, label, length):
    cells = cells_of(years=[2008, 2013])
    cells["year"] = [label.format(year, year + length) for year in cells["year"]]
    fit, said = scan(cells, BY_SEX)
    assert fit == scan.plain(cells_of(lambda year, age: (2008 if year < 2013 else 2013, age)))
    assert "abridged to periods" in said


def test_years_that_begin_in_july_are_moved_with_a_warning(scan):
    cells = cells_of()
    fit, said = scan(cells.assign(year=cells.year.map("{}-07-01".format)), BY_SEX)
    assert fit == scan.plain(cells_of()) and "moved to 1 January" in said


@pytest.mark.parametrize("label", ["{0}", "{0}-{1}", "{0} to {1} years", "Y{0}-{1}", "[{0},{2})"])
@pytest.mark.parametrize("measure", ["mx", "nqx"])
def test_a_band_of_ages_has_a_constant_rate(scan, label, measure):
    cells = cells_of(ages=range(50, 101, 5))
    rates = cells.pop("rate")
    cells[measure] = rates if measure == "mx" else dying(5 * rates)
    cells["age"] = [label.format(age, age + 4, age + 5) for age in cells["age"]]
    fit, said = scan(cells, BY_SEX)
    assert fit == scan.plain(cells_of(lambda year, age: (year, age - age % 5)))
    assert "abridged to bands of ages, such as 50-54" in said


def test_a_band_that_is_left_out_is_not_bridged(scan):
    cells = cells_of(ages=[age for age in range(50, 101, 5) if age != 70])
    assert "has no rate for age 7" in scan.refusal(cells, BY_SEX)


# ---- Missing cells ----

@pytest.mark.parametrize("sign", [None, "NA", ".", "..", ":", "left out"])
def test_only_a_missing_cell_that_a_patient_needs_is_refused(scan, sign):
    def without(age, year):
        cells = cells_of().astype({"rate": object})
        lacks = (cells.age == age) & (cells.year == year)
        cells.loc[lacks, "rate"] = sign
        return cells[~lacks] if sign == "left out" else cells
    assert scan(without(55, 2012), BY_SEX)[0] == scan.plain(cells_of())
    said = scan.refusal(without(75, 2013), BY_SEX)
    assert "patients.csv, line" in said and "no rate for age 75 in 2013, with sex" in said


def test_the_oldest_ages_take_the_rate_below(scan):
    cells = cells_of()
    fit, said = scan(cells.assign(rate=cells.rate.where(cells.age < 87)), BY_SEX)
    assert fit == scan.plain(cells_of(lambda year, age: (year, min(age, 86))))
    assert "no rate for age 87 in 2010" in said


# ---- Sexes ----

def write_men(where):
    men = cells_of().query("sex == 'male'")
    bare = men.drop(columns="sex")
    if where == "sheet":
        with excel("a.xlsx") as book:
            bare.to_excel(book, sheet_name="Males", index=False)
        return "a.xlsx"
    path = "lt_men.csv" if where == "file" else "a.csv"
    table = {"column": men, "code": men.assign(sex=1),
             "heading": bare.rename(columns={"rate": "Male rate"})}.get(where, bare)
    Path(path).write_text("Life table, males\n" * (where == "title") + table.to_csv(index=False))
    return path


@pytest.mark.parametrize("where", ["title", "sheet", "file", "column", "code", "heading"])
def test_a_table_of_one_sex_is_not_applied_to_both_in_silence(scan, where):
    assert "is of males alone" in scan(write_men(where))[1]
    assert 'does not cover sex "female"' in scan.refusal(write_men(where), BY_SEX)


def test_patients_who_are_not_matched_by_sex_get_the_total_or_a_refusal(scan):
    wide = by_sex(cells_of())
    assert "rates for each sex" in scan.refusal(wide)
    fit, said = scan(wide.assign(total=wide["male"] * 0.8))
    assert fit == scan.plain(wide[["year", "age"]].assign(rate=wide["male"] * 0.8), [])
    assert "both sexes together" in said


def test_a_sex_of_0_or_1_is_not_guessed(scan):
    write_patients(["male"])
    coded = cells_of().assign(sex=lambda cells: (cells.sex == "female").astype(int))
    assert "coded from 0" in scan.refusal(coded, BY_SEX)


def test_a_column_named_female_tells_the_sex(scan):
    expected = scan.plain(cells_of())
    patients = pd.read_csv("patients.csv")
    patients.assign(female=(patients.pop("sex") == "female") * 1).to_csv("patients.csv")
    assert scan(by_sex(cells_of()), "--life-table-by", "female")[0] == expected


def test_a_heading_that_spans_only_some_blocks_is_refused(scan):
    wide = by_sex(cells_of())[["year", "age", "male", "female"]]
    Path("a.csv").write_text("Made up,,,Males\nyear,age,mx,mx\n"
                             + wide.to_csv(index=False, header=False))
    assert "are not headed alike" in scan.refusal("a.csv", BY_SEX)


# ---- What cannot be told ----

def test_a_refusal_says_what_was_found_and_what_is_lacking(scan):
    said = scan.refusal(cells_of().rename(columns={"rate": "mu"}), BY_SEX)
    assert "no column that is known to hold rates" in said
    assert '"sex", "year", "age", "mu"' in said and "--life-table-columns rate=COLUMN" in said


def test_a_workbook_with_no_life_table_is_refused_by_its_largest_sheet(scan):
    with excel("a.xlsx") as book:
        pd.DataFrame({"Notes": ["None"]}).to_excel(book, sheet_name="Notes")
        cells_of().rename(columns={"age": "starost"}).to_excel(book, sheet_name="Rates")
    said = scan.refusal("a.xlsx", BY_SEX)
    assert "a.xlsx[Rates]" in said and "known to hold ages" in said


def test_years_of_birth_are_not_taken_for_calendar_years_in_silence(scan):
    born = cells_of().rename(columns={"year": "Year of birth"})
    assert "second cell" in scan.refusal(born, BY_SEX)
    Path("a.csv").write_text("Life tables (cohort 1x1)\n" + cells_of().to_csv(index=False))
    assert "speaks of cohorts" in scan("a.csv", BY_SEX)[1]


def test_the_same_cells_in_two_files_are_refused(scan):
    cells_of().to_csv("a.csv")
    cells_of().to_csv("b.csv")
    assert "b.csv, line 2: the life table has a second cell" in scan.refusal("a.csv,b.csv", BY_SEX)


@pytest.mark.parametrize("radix", [1, 100000])
def test_survival_from_birth_is_not_taken_for_a_year_s_in_silence(scan, radix):
    cells = cells_of(ages=range(95))
    before = cells.groupby(["sex", "year"]).rate.cumsum() - cells.rate
    for hazard, is_warned_of in ((before, True), (cells.rate, False)):
        table = cells.assign(survival=radix * np.exp(-hazard)).drop(columns="rate")
        assert ("surviving from birth" in scan(table, BY_SEX)[1]) == is_warned_of
