"""One life table in the layouts of offices and packages, as pandas and XlsxWriter write them.

Each function takes a frame of sex (male or female), year, age and rate, writes it, and returns what
follows --life-table."""

from pathlib import Path

import numpy as np
import pandas as pd

LAYOUTS = []


def layout(function):
    LAYOUTS.append(function)
    return function


def dying(rates):
    return -np.expm1(-rates)


def by_sex(cells):
    return cells.pivot(index=["year", "age"], columns="sex", values="rate").reset_index()


def excel(path):
    return pd.ExcelWriter(path, engine="xlsxwriter")


@layout
def hmd_death_rates(cells):
    wide = by_sex(cells).rename(columns=str.title)[["Year", "Age", "Female", "Male"]]
    wide["Total"] = (wide["Female"] + wide["Male"]) / 2
    wide["Age"] = wide["Age"].astype(str).replace(str(wide["Age"].max()), f"{wide['Age'].max()}+")
    Path("a.txt").write_text("Nowhere, Death rates (period 1x1), \tLast modified: 03 Jun 2022\n\n"
                             + wide.to_string(index=False, float_format="%.12f"))
    return ["a.txt"]


@layout
def a_column_for_each_sex_and_measure(cells):
    wide = by_sex(cells)
    for sex in ("male", "female"):
        wide[f"lx_{sex}"] = 1e5 * np.exp(-wide[sex])
        wide[f"qx_{sex}"] = dying(wide.pop(sex))
    wide.to_csv("a.csv", sep=";", decimal=",")
    return ["a.csv"]


@layout
def a_header_of_two_lines(cells):
    both = cells.assign(qx=dying(cells["rate"]), ex=40.5)
    both.pivot(index=["year", "age"], columns="sex", values=["ex", "qx"]).to_csv("a.csv")
    return ["a.csv"]


@layout
def merged_cells(cells):
    both = cells.assign(lx=9e4).pivot(index=["year", "age"], columns="sex", values=["lx", "rate"])
    both.swaplevel(axis=1).sort_index(axis=1).to_excel("a.xlsx", engine="xlsxwriter")
    return ["a.xlsx"]


@layout
def ons_blocks_on_a_sheet_for_each_period(cells):
    with excel("a.xlsx") as book:
        notes = pd.DataFrame({"Note": [1, 2], "Text": ["mx is the central rate", "Ages 0 to 100"]})
        notes.to_excel(book, sheet_name="Notes", index=False)
        for year, period in sorted(cells.groupby("year"), reverse=True):
            name = f"{year - 1}-{year + 1}"
            for place, sex in [(0, "male"), (5, "female")]:
                own = period[period["sex"] == sex]
                block = pd.DataFrame({"age": own["age"], "mx": own["rate"], "qx": 0.5, "lx": 9e4})
                block.to_excel(book, sheet_name=name, startrow=4, startcol=place, index=False)
                book.sheets[name].write(3, place, f"{sex.title()}s")
            book.sheets[name].write(0, 0, "National Life Tables, published 2024")
            book.sheets[name].write_column(4, 11, ["rate", 0.004, 0.0003])  # somebody's sums
    return ["a.xlsx"]


@layout
def us_files_for_each_sex_and_year(cells):
    paths = []
    for (sex, year), own in cells.groupby(["sex", "year"]):
        paths.append(f"Table{len(paths):02}.csv")
        Path(paths[-1]).write_text(
            f'"Table 2. Life table for {sex}s: Nowhere, {year}",,\n'
            ",Probability of dying between ages x and x + 1,Number surviving to age x\n"
            "Age (years),qx,lx\n"
            + "".join(f'{age}–{age + 1},{q},"99,000"\n' for age, q in zip(own.age, dying(own.rate)))
            + f'{own.age.max() + 1} and over,1.000000,"1,000"\n"SOURCE: Made up, 2021.",,\n',
            encoding="utf-8")
    return [",".join(paths)]


@layout
def files_named_by_their_years(cells):
    for year, own in cells.groupby("year"):
        own.drop(columns="year").to_csv(f"life_{year}.csv", index=False)
    years = sorted(set(cells["year"]), key=lambda year: year % 2)
    return [",".join(f"life_{year}.csv" for year in years)]


@layout
def a_sheet_for_each_sex_with_years_across(cells):
    with excel("a.xlsx") as book:
        for sex, own in cells.groupby("sex"):
            name = {"male": "Men", "female": "Women"}[sex]
            wide = 1e5 * dying(own.pivot(index="age", columns="year", values="rate"))
            wide.to_excel(book, sheet_name=name, startrow=2, startcol=1)
            book.sheets[name].write(0, 0, "Mortality rates (qx) per 100,000")
    return ["a.xlsx"]


@layout
def ages_across(cells):
    for sex, own in cells.groupby("sex"):
        wide = dying(own.pivot(index="year", columns="age", values="rate"))
        Path(f"DeathProbs_{sex[0].upper()}.csv").write_text("Made up\n" + wide.to_csv())
    return ["DeathProbs_M.csv,DeathProbs_F.csv"]


@layout
def one_below_another(cells):
    Path("a.csv").write_text("".join(
        f"{sex.title()}s {year}\n" + own[["age", "rate"]].to_csv(index=False) + "\n"
        for (sex, year), own in cells.groupby(["sex", "year"])))
    return ["a.csv"]


@layout
def pop_epi(cells):
    cells.rename(columns={"age": "agegroup", "rate": "haz"}).to_stata("a.dta", write_index=False)
    return ["a.dta"]


@layout
def seer(cells):
    own = pd.DataFrame({"Age": [f"{age:02} years" for age in cells["age"]], "Year": cells["year"],
                        "Sex": cells["sex"].str.title(), "Race": "All races",
                        "Expected rate": 1e6 * np.exp(-cells["rate"])})
    pd.concat([own.assign(Race="White"), own]).to_csv("a.txt", sep="\t", index=False)
    return ["a.txt", "--life-table-columns", "only=race:All races"]


@layout
def eurostat(cells):
    own = pd.DataFrame({"freq": "A", "indic_de": "PROBDEATH", "sex": cells.sex.str[0].str.upper(),
                        "age": [f"Y{age}" if age else "Y_LT1" for age in cells["age"]], "geo": "SI",
                        "TIME_PERIOD": cells["year"], "OBS_VALUE": dying(cells["rate"])})
    pd.concat([own.assign(indic_de="LIFEXP", OBS_VALUE=40), own,
               own[own.sex == "M"].assign(sex="T")]).to_csv("a.csv", index=False)
    return ["a.csv"]


@layout
def names_that_are_not_known(cells):
    names = {"age": "starost", "year": "leto", "sex": "spol", "rate": "stopnja, letna"}
    cells.rename(columns=names).to_csv("a.csv", index=False)
    return ["a.csv", "--life-table-columns", "age=starost,year=leto,rate=stopnja, letna,sex=spol"]
