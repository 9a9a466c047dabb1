"""A case for each message that names a flag: an input that draws it, what following its advice
comes to, and a clean input whose result that must give. All the data are simulated."""

import datetime
import struct
from dataclasses import dataclass, field

from input_forms import (IDS, PATIENTS, UNITS, box, dated, dbf, feature, geojson, recode, text_of,
                         with_cell)
from table_files import data_set, edited, sas_catalog_of, sas_format, workbook


@dataclass
class Case:
    says: list  # parts of messages, as the source has them
    given: dict
    advice: dict  # what changes; the right result is that of `given` so changed
    clean: dict = field(default_factory=dict)  # what changes in the base to give it too


CASES = []


def cases_of(**base):
    """A key is a flag. Rows, text with a line end and bytes become a file; None drops the flag."""
    def add(says, given, advice, clean=None):
        says = says if isinstance(says, list) else [says]
        CASES.append(Case(says, {**base, **given}, advice, {**base, **(clean or {})}))
    return add


def without(rows, line):
    return rows[:line - 1] + rows[line:]


def with_column(rows, name, value_of):
    return [rows[0] + [name]] + [row + [value_of(i, row)] for i, row in enumerate(rows[1:])]


def renamed(rows, **names):
    return [[names.get(name, name) for name in rows[0]]] + rows[1:]


def stata(rows, **labels):
    return data_set("Stata 14", rows, labels=labels)


def days_from(*origin):
    return lambda date: (date - datetime.date(*origin)).days


# ---- Patients ----

case = cases_of(command="scan", model="cox", replicates=0, data=PATIENTS, map=UNITS)
LESS_ONE = dict(data=without(PATIENTS, 5))
AGE, STAGE = dict(covariates="age"), dict(factors="stage")

case("is not a number. Correct it, or list it in `missing`",
     dict(data=with_cell(PATIENTS, 5, "time", "lost")), dict(missing="lost"), LESS_ONE)
case("is negative. Correct it", dict(data=with_cell(PATIENTS, 5, "time", -1)), dict(missing="-1"),
     LESS_ONE)
case("has no unit, though", dict(data=with_cell(recode(PATIENTS, "time", "{} days".format), 5,
                                                "time", 0)), dict(missing="time=0"), LESS_ONE)
case("looks like a code for unknown", dict(data=with_cell(PATIENTS, 5, "age", 999), **AGE),
     dict(missing="age=999"), {**LESS_ONE, **AGE})
case("is an error. Correct it", dict(data=edited(
    workbook({"A": with_cell(PATIENTS, 5, "time", 77777)}),
    lambda xml: xml.replace("><v>77777<", ' t="e"><v>#REF!<'))), dict(missing="#REF!"), LESS_ONE)
case("names a column that", dict(data=with_cell(PATIENTS, 5, "time", -1), missing="tyme=-1"),
     dict(missing="time=-1"), LESS_ONE)
case("is read by its codes, though",
     dict(data=stata(with_cell(PATIENTS, 5, "age", 30), age={30: "Unknown"}), **AGE),
     dict(missing="Unknown"), {**LESS_ONE, **AGE})

for says, words in [("If it holds categories, name the column in `factors`", ["", 1, 2, "x"]),
                    ("is nearly the same as", ["", "a", "b", "b."]),
                    ("and the others likewise. If they are categories", ["", 1, 2, "3+"])]:
    case(says, dict(data=recode(PATIENTS, "stage", words.__getitem__), covariates="stage"), STAGE,
         STAGE)
MANY = with_column(PATIENTS[:1] + 3 * PATIENTS[1:], "clinic", lambda i, _: i % 31)
case("and the column has over", dict(data=recode(MANY, "clinic", "c{:02}".format),
                                     covariates="clinic"),
     dict(factors="clinic"), dict(data=MANY, factors="clinic"))
case("the labels of", dict(data=stata(PATIENTS, stage={1: "10", 2: "30", 3: "90"}),
                           covariates="stage"), dict(no_labels=True), dict(covariates="stage"))
case("several codes of", dict(data=stata(PATIENTS, stage={1: "a", 2: "b", 3: "b"}), **STAGE),
     dict(no_labels=True), STAGE)
case("is read as a number, though its format",
     {"data": data_set("SAS", PATIENTS, formats={"stage": "BAND"}), "covariates": "stage",
      "formats.sas7bcat": sas_catalog_of(sas_format("BAND", [(1, 2, 0, 0)], [b"a", b"b"]))},
     STAGE, dict(data=recode(PATIENTS, "stage", lambda stage: stage // 3), **STAGE))

CODED = recode(PATIENTS, "event", lambda event: event + 1)
WORDS = recode(PATIENTS, "event", ["alive", "dead"].__getitem__)
case("is not 0/1, true/false or yes/no", dict(data=CODED), dict(event_value=2))
case("no row has an `event_value`", dict(data=WORDS, event_value="died"), dict(event_value="dead"))
case("no row has the `event_value`", dict(data=WORDS, event_value="dead,died"),
     dict(event_value="dead"))
case("no row has the `competing` value", dict(competing=2), dict(competing=None))
case("cannot be both an `event_value` and `competing`", dict(event_value=1, competing=1),
     dict(competing=None))
case("all count as censored", dict(data=with_cell(WORDS, 5, "event", "?"), event_value="dead"),
     dict(missing="?"), LESS_ONE)
case("though it is nearly the `event_value`",
     dict(data=recode(WORDS, "event", lambda word: word.replace("alive", "dead.")),
          event_value="dead"), dict(event_value="dead,dead."),
     dict(data=recode(PATIENTS, "event", lambda _: 1)))
case("which is also a code", dict(data=stata(CODED, event={1: "2", 2: "dead"}), event_value=2),
     dict(no_labels=True))
case("but is labelled", dict(data=stata(recode(PATIENTS, "event", lambda event: 1 - event),
                                        event={0: "dead", 1: "alive"})), dict(event_value="dead"))

case("Choose one with", dict(data=renamed(PATIENTS, time="days")), dict(time="days"))
case("cannot be both `", dict(event="time"), dict(event="event"))
case("is needed, unless the data have coordinates", dict(map=None), dict(map=UNITS))

TWICE = with_column(PATIENTS, "n", lambda i, _: 2)
case("in SPSS, but not here", dict(data=data_set("SPSS", TWICE, weight="n")), dict(count="n"),
     dict(data=PATIENTS + PATIENTS[1:]))
for says, count in [("`count` gives individuals, not weights", 0.5), ("every `count` is 0", 0),
                    ("takes the total over the limit", 9**9)]:
    case(says, dict(data=with_column(PATIENTS, "n", lambda *_: count), count="n"), dict(count=None))
case("does not vary within any of the `strata`",
     dict(data=with_column(PATIENTS, "copy", lambda _, row: row[4]), strata="sex",
          covariates="copy"), dict(covariates=None), dict(strata="sex"))
case("shift all times", dict(model="weibull", data=with_cell(PATIENTS, 5, "time", 0)),
     dict(shift=1),
     dict(model="weibull", data=recode(with_cell(PATIENTS, 5, "time", 0), "time", lambda t: t + 1)))

# ---- Files ----

THOUSANDS = recode(PATIENTS, "time", lambda time: 1000 + time)
POINTED = recode(THOUSANDS, "time", lambda time: f"{time // 1000}.{time % 1000:03}")
case("may have three decimals, or be in the thousands. Name",
     dict(data=text_of([row[:3] for row in POINTED], ";")), dict(decimal="comma"),
     dict(data=THOUSANDS))
COMMAS = text_of(recode(POINTED, "age", lambda age: str(age).replace(".", ",")), ";")
case("--decimal can say otherwise", dict(data=COMMAS), dict(decimal="comma"), dict(data=THOUSANDS))
case("That follows --decimal", dict(data=COMMAS, decimal="point"), dict(decimal="comma"),
     dict(data=THOUSANDS))
case("rule out the mark that --decimal gives", dict(decimal="comma"), dict(decimal=None))
case("name what separates the columns", dict(data=text_of(recode(
    PATIENTS, "unit", lambda unit: unit.replace(" ", "")), ":"), map=recode(
        UNITS, "id", lambda unit: unit.replace(" ", ""))), dict(delimiter=":"))
NUMBERED = recode(PATIENTS, "unit", IDS.index)
case("may number the columns, or be data",
     dict(data=[[0, 1, 2]] + [[row[0], row[1], 1 + row[2]] for row in NUMBERED[1:]], unit=1, time=2,
          event=3, event_value=2, map=recode(UNITS, "id", IDS.index)), dict(no_header=True),
     dict(data=PATIENTS + [[IDS[0], 1, 1, 0, 0, 0]]))


def in_polish(rows, column):
    return recode(rows, column, lambda unit: unit.replace("Évry", "Łódź"))


POLISH = dict(data=text_of(in_polish(PATIENTS, "unit")).encode("cp1250"),
              map=in_polish(UNITS, "id"))
CP1250 = dict(encoding="CP1250")
case("is not UTF-8, so the file is read as", POLISH, CP1250)
case("is not valid", {**POLISH, "encoding": "ASCII"}, CP1250)
case("is unknown. `iconv -l` lists", {**POLISH, "encoding": "Polish"}, CP1250)
for says, unit in [("has text that is not UTF-8", "Łódź"), ("has a byte that is not valid", "Ťa")]:
    case(says, dict(map=recode(UNITS, "id", lambda own: own.replace("Évry", unit)), data=stata(
        recode(PATIENTS, "unit", lambda own: own.replace("Évry", unit).encode("cp1250")))), CP1250)
case("has a label or a name with a byte",
     dict(data=stata(PATIENTS, sex={0: "a", 1: "QQ"}).replace(b"QQ", b"\x8da"), covariates="sex"),
     CP1250, dict(covariates="sex"))

# ---- Follow-up in dates ----

DATED = dated(str)
case = cases_of(command="scan", model="cox", replicates=0, data=DATED, map=UNITS, start="start",
                end="end")
EXCEL, PERIOD = dict(date_format="excel"), dict(period="1998-01-01,2006-01-01")
AS_TIMES = dict(data=with_column(DATED, "time", lambda i, _: PATIENTS[i + 1][1]), end=None,
                **PERIOD)

case("is a number, not a date like", dict(data=dated(days_from(1995, 11, 1))),
     dict(date_format="days"))
case("pass `date_format=days`", dict(data=dated(days_from(1995, 11, 1))), dict(date_format="days"))
case("does not count days", dict(data=dated(lambda date: f"{date:%Y%m%d}"), date_format="days"),
     dict(date_format=None))
case("though all look like years", dict(data=dated(lambda date: date.year), date_format="days"),
     dict(date_format=None), dict(data=dated(lambda date: f"{date.year}-07")))
case("does not show the order of day", dict(data=dated(lambda date: f"01/{date:%m/%Y}")),
     dict(date_format="dmy"), dict(data=dated(lambda date: f"{date:%Y-%m}-01")))
case("is not a date like", dict(data=with_cell(DATED, 5, "start", "9999-12-31")),
     dict(missing="9999-12-31"), dict(data=without(DATED, 5)))
case(" or the `date_format`", dict(data=dated(lambda date: f"{date:%d/%m/%Y}"), date_format="mdy"),
     dict(date_format="dmy"))
case("is a date, but the columns count days", dict(data=dated(days_from(1899, 12, 30)), **PERIOD),
     EXCEL, PERIOD)
case("swap `start` and `end`", dict(start="end", end="start"), dict(start="start", end="end"))
case("`time` cannot be used with `start`", {**AS_TIMES, "period": None, "time": "time"},
     dict(start=None))
for says, period in [("`period` takes two dates", "1998"),
                     ("`period` must end after", "2006-01-01,1998-01-01"),
                     ("nobody is ever at risk", "1900-01-01,1901-01-01")]:
    case(says, dict(period=period), PERIOD, PERIOD)
for says, days, unit in [("say with `time_unit`", 365.25, "years"),
                         ("see `time_unit`", 365.25 / 12, "months")]:
    case(says, {**AS_TIMES, "data": recode(AS_TIMES["data"], "time", lambda time: time / days)},
         dict(time_unit=unit), PERIOD)
case("or give days, months or years as `time_unit`",
     {**AS_TIMES, "data": recode(AS_TIMES["data"], "time", lambda days: f"{days / 365.25} years")},
     dict(time_unit="years"), PERIOD)

CLOSED = [row[:2] + ["2030-01-01", 0] if row[3] == 0 else row for row in DATED]
case("If those with no end were alive",
     dict(data=recode(CLOSED, "end", lambda end: end.replace("2030-01-01", ""))),
     dict(closing_date="2030-01-01"), dict(data=CLOSED))
case("is after the `closing_date`", dict(closing_date="2000-01-01"),
     dict(closing_date="2030-01-01"))

# ---- Life tables ----

LIVES = with_column(with_column(DATED, "age", lambda i, _: 60 + i % 20), "sex",
                    lambda i, _: "MF"[i % 7 % 2])
LIFE = [["year", "age", "sex", "rate"]] + [
    [year, age, sex, (age - 50) / (900 if sex == "M" else 1500) * (1 + (year == 1995))]
    for year in (1995, 2005, 2020) for age in range(60, 100) for sex in "MF"]
WIDE = [["year", "age", "male", "female"]] + [[*his[:2], his[3], hers[3]]
                                              for his, hers in zip(LIFE[1::2], LIFE[2::2])]
TOTAL = [["year", "age", "rate"]] + [row[:3] for row in WIDE[1:]]
case = cases_of(command="scan", frailty="iid", intervals=1, replicates=0, data=LIVES, map=UNITS,
                start="start", end="end", age="age", life_table=LIFE, life_table_by="sex")
BY_SEX, BY_NONE = dict(life_table_by="sex"), dict(life_table_by=None)
AS_QX = dict(life_table=renamed(LIFE, rate="qx"))


def life_case(says, table, columns, clean=None, **given):
    case(says, dict(life_table=table, **given), dict(life_table_columns=columns), clean)


life_case("does not say what its numbers are", WIDE, "values=qx", AS_QX)
life_case("is not a probability", renamed(recode(LIFE, "rate", lambda q: 1000 * q), rate="qx"),
          "per=1000", AS_QX)
life_case("Say what they are with", recode(LIFE, "rate", lambda rate: 1000 * rate), "per=1000")
life_case("Two columns have one", with_column(LIFE, "hazard", lambda *_: 0.01), "rate=rate")
life_case("If it goes by another column too", renamed(LIFE, year="leto"), "year=leto")
life_case("does not say which is of which sex", renamed(WIDE, male="mx", female="mx"),
          "male=3,female=4")
life_case("Give each its sex", renamed(WIDE, male="mx", female="mx"), "male=3,female=4",
          life_table_columns="male=3,rate=4")
RACES = with_column(LIFE, "race", lambda *_: "all") + [[*row[:3], 0.01, "a"] for row in LIFE[1:]]
life_case("or keep one of its values", RACES, "only=race:all")
life_case("on the rows that", RACES, "only=race:all", life_table_columns="only=race:any")
life_case("names no sex", renamed(LIFE, sex="spol"), "sex=spol")
life_case("Name its columns, as in", renamed(LIFE, age="A", year="L", rate="R"),
          "age=A,year=L,rate=R")
life_case("Name it with `life_table_columns=rate=COLUMN`", renamed(LIFE, rate="mu"), "rate=mu")
life_case("does not take", LIFE, "rate=rate", life_table_columns="mu=rate")
life_case("Correct `life_table_columns`", LIFE, "rate=rate", life_table_columns="rate=mu")
life_case(["\" for `life_table_by`", "if it is the sex"], renamed(WIDE, male="M mx", female="F mx"),
          "spol=sex", data=renamed(LIVES, sex="spol"), life_table_by="spol")
case("It has rates for each sex", BY_NONE, BY_SEX)
case("for both sexes together are used",
     dict(life_table=with_column(WIDE, "total", lambda *_: 0.01), **BY_NONE), BY_SEX)
case("but is applied to every patient", dict(life_table=LIFE[:1] + LIFE[1::2], **BY_NONE),
     dict(life_table=LIFE, **BY_SEX))
case("or take the sex out of", dict(life_table=renamed(TOTAL, rate="total rate")), BY_NONE,
     dict(life_table=TOTAL, **BY_NONE))
case("names no file", dict(life_table=","), dict(life_table=LIFE))
case("is not an age in years", dict(data=with_cell(LIVES, 5, "age", 999)), dict(missing="999"),
     dict(data=without(LIVES, 5)))


def lives_in_days(*origin):
    def count(text):
        return days_from(*origin)(datetime.date.fromisoformat(text))
    return recode(recode(LIVES, "start", count), "end", count)


case("needs calendar dates, but", dict(data=lives_in_days(1899, 12, 30)), EXCEL)
case("name their origin with `date_format=excel`, sas or stata",
     dict(data=with_cell(lives_in_days(1960, 1, 1), 5, "start", 99)),
     dict(date_format="sas", missing="99"), dict(data=without(LIVES, 5)))

# ---- Counts ----

COUNTS = [["unit", "year", "sex", "cases", "population"]] + [
    [unit, year, sex, 5 + (7 * i + year + 3 * j) % 6 + 9 * (i == 2 and year > 2020),
     1000 + 300 * i * j] for i, unit in enumerate(IDS) for year in range(2019, 2023)
    for j, sex in enumerate("MF")]
ONE_YEAR = COUNTS[:1] + [row for row in COUNTS[1:] if row[1] == 2022]
PEOPLE = [[*row[:3], row[4]] for row in COUNTS]
CASES_ALONE = [row[:4] for row in COUNTS]
case = cases_of(command="scan", model="poisson", replicates=0, data=COUNTS, map=UNITS, date="year",
                strata="sex")
SPATIAL, STRATA = dict(data=ONE_YEAR, date=None), dict(strata="sex")


def by_dates(form, rows=COUNTS):
    return recode(rows, "year", lambda year: form(year - 2018))


QUARTERS = by_dates("2020-Q{}".format)
FIRSTS = by_dates(lambda n: f"2020-{3 * n - 2:02}-01", CASES_ALONE)

case("rows of the same unit are added up", {**SPATIAL, "strata": None}, STRATA, SPATIAL)
case("the populations of rows that are alike", dict(strata=None), STRATA)
case("so it is taken as one of the `strata`", {**SPATIAL, "strata": None, "factors": "sex"},
     dict(factors=None, **STRATA), SPATIAL)
case("If it tells groups apart",
     dict(data=recode(COUNTS, "sex", "MF".index), strata=None, covariates="sex"),
     dict(covariates=None, **STRATA))
case("name what tells the rows apart",
     dict(data=recode(ONE_YEAR, "sex", "MF".index), date=None, strata=None, covariates="sex"),
     dict(covariates=None, **STRATA), SPATIAL)
VALUES = dict(model="gaussian", value="cases", date=None, strata=None)
case("their `count` of individuals", {**VALUES, "data": with_column(ONE_YEAR, "n", lambda *_: 1)},
     dict(count="n"), {**VALUES, "data": with_column(ONE_YEAR, "k", lambda *_: 1), "count": "k"})
case("each row is taken for one case", dict(model="permutation", data=renamed(COUNTS, cases="n")),
     dict(cases="n"), dict(model="permutation"))
case("must be its first and last days", dict(study_period="2019-2022"),
     dict(study_period="2019,2022"))
case("is outside the study period", dict(study_period="2019,2021"), dict(study_period="2019,2022"))
case("so `study_period` must be too", dict(study_period="2019,2022-06"),
     dict(study_period="2019-01-01,2022-12-31"))
case(", as on `row ", dict(data=COUNTS + [[IDS[0], 9999, "M", 1, 1]]), dict(missing="9999"))
case("counts days from an unknown origin, so it is in no year",
     dict(data=by_dates(lambda n: 43466 + 366 * (n - 1)), interval="year"), EXCEL)
case("`date` needs an `interval`", dict(data=by_dates(lambda n: f"{2018 + n}-05-0{n}")),
     dict(interval="year"))
case("must be a multiple of", dict(data=QUARTERS, interval="month"), dict(interval_length=3),
     dict(data=QUARTERS))
case("so `interval` cannot be", dict(interval="week"), dict(interval=None))
case("choose a shorter `interval`", dict(data=QUARTERS, interval="year"), dict(interval=None),
     dict(data=QUARTERS))
CENSUS = [[row[0], row[2], row[4]] for row in ONE_YEAR]
case("as if each stood for a period", dict(data=FIRSTS, interval="month", population=CENSUS),
     dict(interval_length=3), dict(data=by_dates("2020q{}".format, CASES_ALONE), population=CENSUS))
case("If cases were not recorded all that time",
     dict(data=by_dates(lambda n: f"{2018 + n}-{6 + n}-0{n}", CASES_ALONE), interval="year",
          population=PEOPLE), dict(study_period="2019,2022"),
     dict(data=CASES_ALONE, population=PEOPLE))
case("the population is given at several dates",
     dict(data=[row[:4] for row in ONE_YEAR], date=None, population=PEOPLE),
     dict(study_period="2019,2022"), dict(SPATIAL))
case("a second table must hold the `controls`",
     dict(model="bernoulli", data=CASES_ALONE, population=PEOPLE),
     dict(population=None, controls=renamed(PEOPLE, population="controls")),
     dict(model="bernoulli", data=renamed(COUNTS, population="controls"), controls="controls"))

# ---- Maps ----

NAMES = list("abcdef")
POINTS = [["id", "x", "y"]] + [[name, 500 + i * i, 900 + 3 * (i % 2)] for i,
                               name in enumerate(NAMES)]
DEGREES = [["id", "lon", "lat"]] + [[name, 100 + i * i, i % 2] for i, name in enumerate(NAMES)]
BY_NUMBER = recode(POINTS, "id", lambda name: 1 + NAMES.index(name))
case = cases_of(command="graph", map=POINTS, nearest=2)

case("is also on line", dict(map=with_column(recode(POINTS, "id", lambda _: "a"), "name",
                                             lambda i, _: NAMES[i])), dict(map_id="name"))
case("has coordinates but no ids", dict(map=[row[1:] for row in POINTS]), dict(map_id=0),
     dict(map=BY_NUMBER))
case("has no header, so columns 2 and 3", dict(map=POINTS[1:]), dict(x=2, y=3))
case("the coordinates are taken from",
     dict(map=[row + own[1:] for row, own in zip(POINTS, DEGREES)]), dict(lon="lon", lat="lat"),
     dict(map=DEGREES))
case("They look swapped", dict(map=renamed(DEGREES, lon="lat", lat="lon")),
     dict(lon="lat", lat="lon"), dict(map=DEGREES))
case("If they are not degrees", dict(map=renamed(POINTS, x="lon", y="lat")),
     dict(coordinates="planar"))
case("--lat cannot be used with --x", dict(x="x", lat="y"), dict(lat=None, y="y"))
case("are for polygons, and", dict(snap=1, nearest=None), dict(snap=None, nearest=2))


def squares(size=1000, gap=0, crs="EPSG:27700", properties=lambda i: dict(id=NAMES[i])):
    """Six in a row."""
    members = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    return geojson([feature("Polygon", [box(size * i + gap, 0, size * (i + 1), size)],
                            **properties(i)) for i in range(6)], **members) + "\n"


case = cases_of(command="graph", map=squares())
NUMBERS = dict(map=squares(properties=lambda i: dict(id=i + 1)))
case("is not in degrees, so its coordinates", dict(map=squares(crs=None)),
     dict(coordinates="planar"))
case("since its numbers are small", dict(map=squares(1, crs="EPSG:9999")),
     dict(coordinates="planar"))
case("has no attribute \"", dict(map_id="name"), dict(map_id="id"))
case("has no attribute that tells", dict(map=squares(properties=lambda i: dict(sort="town"))),
     dict(map_id=0), NUMBERS)
case("Fill it in, or choose other ids",
     dict(map=squares(properties=lambda i: dict(unit=i or None, name=NAMES[i]))),
     dict(map_id="name"))
case("the ids are taken from",
     dict(map=squares(properties=lambda i: dict(area=1.5 + i, sort="town", z=NAMES[i] * (i > 0)))),
     dict(map_id=0), NUMBERS)
case("are for a table, which", dict(x="x", y="y"), dict(x=None, y=None))
case("would join them", dict(map=squares(gap=0.01)), dict(snap=0.02))
case("is as large as the units", dict(snap=2000), dict(snap=1))


def shapefile(encoding, cpg=None, scale=1):
    """Of points, the first of which is in Poland."""
    names = [name.encode(encoding) for name in ["Łódź", *NAMES[1:]]]
    body = index = b""
    for i, (_, x, y) in enumerate(POINTS[1:]):
        index += struct.pack(">2i", 50 + len(body) // 2, 10)
        body += struct.pack(">2i", i + 1, 10) + struct.pack("<i2d", 1, x * scale, y * scale)
    files = {name: struct.pack(">7i", 9994, *[0] * 5, 50 + len(part) // 2)
             + struct.pack("<2i8d", 1000, 1, *[0] * 8) + part
             for name, part in [("a.shp", body), ("a.shx", index)]}
    return {**files, "map": "a.shp", "a.dbf": dbf(names, b"C"), **({"a.cpg": cpg} if cpg else {})}


case = cases_of(command="graph", map=with_cell(POINTS, 2, "id", "Łódź"), nearest=2)
case("Name their encoding with --encoding", shapefile("cp1250"), CP1250)
case("has no .prj or reference system", shapefile("utf-8", scale=0.01), dict(coordinates="planar"))
case("but its text is valid UTF-8", shapefile("utf-8", b"1252"), dict(encoding="UTF-8"))

# ---- Neighbours ----

CHAIN = [["from", "to"]] + [list(pair) for pair in zip(NAMES, NAMES[1:])]
PLACES = recode(recode(CHAIN, "from", lambda name: 1 + NAMES.index(name)), "to",
                lambda name: 1 + NAMES.index(name))
case = cases_of(command="graph", map=POINTS, neighbors=CHAIN)
BY_ID, BY_POSITION = dict(neighbors_by="id"), dict(neighbors_by="position")


def gal(first_line, ids):
    beside = [[ids[j] for j in (i - 1, i + 1) if 0 <= j < 6] for i in range(6)]
    return first_line + "\n" + "".join(f"{own} {len(others)}\n{' '.join(map(str, others))}\n"
                                       for own, others in zip(ids, beside))


SHUFFLED = [4, 1, 6, 3, 5, 2]
MIXED = recode(POINTS, "id", lambda name: SHUFFLED[NAMES.index(name)])
IN_ORDER = dict(map=MIXED, neighbors=gal("0 6 a id", SHUFFLED), **BY_ID)

case("is not the position of one", BY_POSITION, BY_ID)
case("If the file numbers the units", dict(neighbors=PLACES, **BY_ID), BY_POSITION)
case("Correct it, or choose the map's ids",
     dict(map=with_column(recode(POINTS, "id", str.upper), "name", lambda i, _: NAMES[i])),
     dict(map_id="name"))
case("but would fit the map with", dict(map=MIXED, neighbors=gal("0 6 a id", range(1, 7))),
     BY_POSITION, IN_ORDER)
case("its numbers are taken as", dict(map=MIXED, neighbors=PLACES), BY_POSITION, IN_ORDER)
case("may be the unit with that id", dict(map=recode(POINTS, "id", lambda n: 6 - NAMES.index(n)),
                                          neighbors=PLACES[:-1]), BY_POSITION,
     dict(map=recode(POINTS, "id", lambda n: 6 - NAMES.index(n)),
          neighbors=recode(recode(PLACES[:-1], "from", (7).__sub__), "to", (7).__sub__), **BY_ID))
case("see --neighbors-format", {"neighbors": "a.gal", "a.gal": CHAIN},
     dict(neighbors_format="pairs"))
case("has value labels for its units",
     dict(map=BY_NUMBER, neighbors=stata(PLACES, to=dict(enumerate(NAMES, 1)))),
     dict(no_labels=True), dict(map=BY_NUMBER, neighbors=PLACES))

# ---- Models and windows ----

ROAD = [["from", "to"]] + [list(pair) for pair in zip(IDS, IDS[1:])]
LINE = [["id", "x", "y"]] + [[unit, 900 + 10 * i - i * i, 700] for i, unit in enumerate(IDS)]
case = cases_of(command="scan", intervals=1, replicates=0, data=PATIENTS, map=LINE, neighbors=ROAD)
case("`link_islands` would join", dict(neighbors=ROAD[:-1]), dict(link_islands=True))
case("`link_components` would join", dict(neighbors=without(ROAD, 4)), dict(link_components=True))
case("`cuts` must be finite times", dict(intervals=None, cuts="300,100"), dict(cuts="100,300"),
     dict(intervals=None, cuts="100,300"))
case("its coordinates look like degrees", dict(map=recode(recode(LINE, "x", lambda x: x / 70 - 20),
                                                          "y", lambda _: 53.41)),
     dict(coordinates="planar"))

SAR = dict(model="sar", data=ONE_YEAR[:1] + ONE_YEAR[1::2], value="cases", intervals=None)
case("cannot add to the weights in",
     dict(neighbors=with_column(ROAD[:-1], "weight", lambda i, _: 1 + i), link_islands=True, **SAR),
     dict(equal_weights=True), SAR)
case("needs to know which units are neighbours", dict(neighbors=None), dict(neighbors="delaunay"))
case("--cuts takes times between commas", dict(intervals=None, cuts="100;300"),
     dict(cuts="100,300"), dict(intervals=None, cuts="100,300"))

case = cases_of(command="scan", model="poisson", replicates=0, data=ONE_YEAR[:1] + ONE_YEAR[1::2],
                map=LINE, neighbors=ROAD)
FLEXIBLE = dict(shape="flexible", restrict=0.2)
IN_TIME = dict(data=COUNTS, strata="sex", date="year", prospective=True)
case("`restrict`", dict(restrict=0.2), dict(shape="flexible"), FLEXIBLE)
case("`prospective`", {**IN_TIME, "date": None}, dict(date="year"), IN_TIME)
case("no p-value can be as small as the level", dict(replicates=9), dict(replicates=19))

# ---- Data that are their own map ----

LOCATED = [["x", "y", "time", "event"]] + [[900 + i, i % 7, *row[1:3]]
                                           for i, row in enumerate(PATIENTS[1:40])]
case = cases_of(command="scan", model="cox", replicates=0, data=LOCATED, map_id=0)
case("has no column of ids, so each row", dict(map_id=None), dict(map_id=0))
case("with other coordinates", dict(data=with_column(LOCATED, "unit", lambda *_: "a"), map_id=None),
     dict(map_id=0))

# The messages that no run of the command can draw, and why.
NOT_DRAWN = {
    "only a data frame, which is read strictly, draws it": [
        "is taken for a category. If it is a missing value",
        "For those still alive, give", ", list it in `missing`, or name",
        ", or list it in `missing`",
        "is a number beside dates"],
    "the command fills the tables so that it cannot arise, or has refused the flags already": [
        "both tables must have the `strata`", "columns for `life_table_by`, but this table",
        "beside a table of those at risk", "`interval_length` must be a whole number",
        "the Gaussian and SAR scans take no `date`", "must be a distance of 0",
        "give either --x and --y"],
    "the command reads its own maps, and words these itself": [
        "only the command triangulates", "has no ids. Add a column", "Give each unit one row, or",
        "has other coordinates above", "is not what the polygons were made with"],
    "it takes a failure of Qhull, or a vast map": ["cannot be triangulated",
                                                   "over the memory limit"],
}
