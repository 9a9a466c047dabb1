"""Stata, SAS and SPSS files, with their dates, labels and missing values."""

import datetime
import gzip

import pandas
import pytest
from input_forms import (IDS, PATIENTS, UNITS, dated, findings, recode, scan_flags, with_cell,
                         write)
from table_files import DATA_SETS, Tagged, by_pandas, data_set, sas_catalog, workbook, zipped

DATES = ["--start", "start", "--end", "end"]
LABELLED = ["Stata 14", "SPSS"]


@pytest.fixture
def clean(frailscan):
    return findings(frailscan.json(scan_flags(PATIENTS)))


def labelled(kind, column, code, labels):
    """The flags for the patients with one column turned into codes."""
    return scan_flags(data_set(kind, recode(PATIENTS, column, code), labels={column: labels}))


# ---- LeukSurv ----

WRITERS = {
    **{kind: lambda frame, kind=kind: data_set(kind, [list(frame)] + frame.values.tolist())
       for kind in DATA_SETS},
    **{f"pandas, Stata {version}": lambda frame, version=version: by_pandas(
        frame, "to_stata", "t.dta", version=version, byteorder="big") for version in (114, 119)},
    "pandas, xlsx": lambda frame: by_pandas(frame, "to_excel", "t.xlsx", engine="xlsxwriter"),
    "pandas, gzip": lambda frame: by_pandas(frame, "to_csv", "t.csv.gz"),
    "pandas, zip": lambda frame: by_pandas(frame, "to_csv", "t.csv.zip"),
    "pandas, Stata in gzip": lambda frame: by_pandas(frame, "to_stata", "t.dta.gz"),
}


@pytest.mark.parametrize("writer", WRITERS)
def test_leuksurv(frailscan, reference, writer):
    def scan(data, units):
        return frailscan.json("scan", "--model", "exponential", "--replicates", 19, "--data", data,
                              "--map", units, "--unit", "district", "--event", "cens",
                              "--covariates", "age,sex,wbc,tpi")

    files = [reference / "leuksurv" / name for name in ("patients.csv", "districts.csv")]
    clean = scan(*files)
    found = scan(*(write(file.stem, WRITERS[writer](pandas.read_csv(file))) for file in files))
    assert found["warnings"] == clean["warnings"] and found["data"]["rows_used"] == 1043
    for ours, theirs in zip(found["clusters"], clean["clusters"], strict=True):
        assert (ours["units"], ours["p_value"]) == (theirs["units"], theirs["p_value"])
        assert ours["statistic"] == pytest.approx(theirs["statistic"], rel=1e-9)


# ---- Values ----

def test_a_float_has_the_digits_that_were_typed(frailscan):
    frame = pandas.DataFrame(PATIENTS[1:], columns=PATIENTS[0]).astype({"age": "float32"})
    data = by_pandas(frame, "to_stata", "t.dta", version=117, convert_strl=["unit"])
    assert (findings(frailscan.json(scan_flags(data), "--covariates", "age"))
            == findings(frailscan.json(scan_flags(PATIENTS), "--covariates", "age")))


def days_from(*first):
    return lambda date: (date - datetime.date(*first)).days


def seconds_from(*first, scale=1):
    return lambda date: days_from(*first)(date) * 86400 * scale


@pytest.mark.parametrize("kind, name, count", [
    ("Stata 14", "%tdDD/NN/CCYY", days_from(1960, 1, 1)), ("Stata 8", "%d", days_from(1960, 1, 1)),
    ("Stata 14", "%tc", seconds_from(1960, 1, 1, scale=1000)),
    ("SAS", "DATE9", days_from(1960, 1, 1)), ("SAS", "DDMMYYS10", days_from(1960, 1, 1)),
    ("SAS", "DEUDFDD10", days_from(1960, 1, 1)), ("SAS", "ESPDFDT", seconds_from(1960, 1, 1)),
    ("SAS", "E8601DT", seconds_from(1960, 1, 1)),
    ("SAS transport 5", "YYMMDD10.", days_from(1960, 1, 1)),
    ("SPSS", "ADATE10", seconds_from(1582, 10, 14)),
    ("SPSS portable", "DATETIME20", seconds_from(1582, 10, 14))])
def test_dates(frailscan, clean, kind, name, count):
    """The ends are text, so a wrong first day cannot cancel out."""
    rows = recode(recode(dated(lambda date: date), "start", count), "end", str)
    rows = recode(rows, "unit", lambda unit: unit.replace("É", "E"))
    units = [[str(cell).replace("É", "E") for cell in row] for row in UNITS]
    found = frailscan.json(scan_flags(data_set(kind, rows, formats={"start": name}), units), DATES)
    assert found["clusters"][0]["statistic"] == clean[0][0]["statistic"]


@pytest.mark.parametrize("kind, name, value, shown", [
    ("Stata 14", "%tw", 53, "1961w2"), ("Stata 14", "%tm", -1, "1959m12"),
    ("Stata 14", "%tq", 241, "2020q2"), ("Stata 14", "%th", 121, "2020h2"),
    ("Stata 14", "%ty", 2020, "2020"),
    ("Stata 14", "%tC", (21915 * 86400 + 27) * 1000, "2020-01-01"),
    ("SAS", "YEARGRP", 77, "77"), ("SPSS", "TIME8", 129600, "1.5")])
def test_other_calendars(frailscan, kind, name, value, shown):
    data = data_set(kind, [PATIENTS[0][:3], [value, 1, 1]], formats={"unit": name})
    message = frailscan.bad_data(scan_flags(data))
    assert f'row 1, column unit: "{shown}" is not on the map' in message


@pytest.mark.parametrize("kind, column, cell, missing", [
    ("Stata 14", "time", None, []), ("Stata 14", "event", Tagged("a"), []),
    ("SAS", "time", Tagged("Z"), []), ("SAS transport 8", "event", Tagged("A"), []),
    ("SPSS", "time", None, []), ("SPSS", "event", 9, [8, 9]),
    ("SPSS", "time", 99998, [(99990, 99999)]), ("SPSS", "unit", "XX", ["XX"])])
def test_missing_values(frailscan, kind, column, cell, missing):
    data = data_set(kind, with_cell(PATIENTS, 7, column, cell), missing={column: missing})
    document = frailscan.json(scan_flags(data), "--event-value", 1)
    assert "left out 1 of 120" in document["warnings"][0]
    assert findings(document) == findings(frailscan.json(scan_flags(PATIENTS[:6] + PATIENTS[7:])))


@pytest.mark.parametrize("kind", ["Stata 8", "SPSS", "SAS transport 5"])
def test_text_that_is_not_utf8(frailscan, clean, kind):
    def encoded(encoding):
        return scan_flags(data_set(kind, recode(PATIENTS, "unit", lambda u: u.encode(encoding))))

    document = frailscan.json(encoded("cp1252"))
    assert findings(document) == clean and "Windows-1252" in document["warnings"][0]
    assert findings(frailscan.json(encoded("mac-roman"), "--encoding", "macintosh")) == clean


# ---- Labels ----

@pytest.mark.parametrize("kind", LABELLED)
@pytest.mark.parametrize("value", ["2", "Died", "died"])
def test_an_event_by_code_or_label(frailscan, clean, kind, value):
    flags = labelled(kind, "event", lambda event: event + 1, {1: "Alive", 2: "Died"})
    assert findings(frailscan.json(flags, "--event-value", value)) == clean


@pytest.mark.parametrize("code, labels", [
    (lambda event: event, {0: "alive", 1: "dead"}), (lambda event: 2 - event, {1: "Yes", 2: "No"}),
    (lambda event: 1 - event, {0: "yes", 1: "no"}), (lambda event: event + 1, {1: "0", 2: "1"})])
def test_an_event_that_needs_no_flag(frailscan, clean, code, labels):
    assert findings(frailscan.json(labelled("Stata 14", "event", code, labels))) == clean


def test_labels_with_commas(frailscan):
    rows = with_cell(recode(PATIENTS, "event", lambda event: event + 1), 7, "event", 3)
    labels = {"event": {1: "Alive", 2: "Dead, any cause", 3: "Lost, abroad"}}
    found = frailscan.json(scan_flags(data_set("SPSS", rows, labels=labels)),
                           "--event-value", "Dead, any cause", "--missing", "event=Lost, abroad")
    assert findings(found) == findings(frailscan.json(scan_flags(PATIENTS[:6] + PATIENTS[7:])))


def test_events_that_are_in_doubt(frailscan, clean):
    flags = labelled("Stata 14", "event", lambda event: 1 - event, {0: "dead", 1: "alive"})
    assert 'would mean censored, but is labelled "dead"' in frailscan.bad_data(flags)
    assert findings(frailscan.json(flags, "--censored", "event")) == clean
    message = frailscan.bad_data(flags, "--event-value", "gone")
    assert '"dead"' in message and '"alive"' in message
    flags = labelled("Stata 14", "event", lambda event: event + 1, {1: "none", 2: "1"})
    assert "which is also a code" in frailscan.bad_data(flags, "--event-value", 1)
    assert findings(frailscan.json(flags, "--event-value", 2, "--no-labels")) == clean


@pytest.mark.parametrize("kind", LABELLED)
def test_units_by_label_though_the_codes_are_on_the_map(frailscan, clean, kind):
    codes = {unit: 6 - i for i, unit in enumerate(IDS)}
    flags = labelled(kind, "unit", codes.get, {code: unit for unit, code in codes.items()})
    assert findings(frailscan.json(flags)) == clean


def test_a_misspelt_label_does_not_fall_back_on_its_code(frailscan):
    labels = {1: "Evri", 2: "02", 3: "03", 4: "2A", 5: "01", 6: "Saint Denis"}
    flags = labelled("SPSS", "unit", lambda unit: IDS.index(unit) + 1, labels)
    assert '"Evri" is not on the map' in frailscan.bad_data(flags)


def test_units_and_a_map_with_codes_or_labels(frailscan):
    def numbered(rows, column, number):
        return recode(rows, column, lambda unit: number[IDS.index(unit)])

    def with_names(rows, column, number):
        labels = {code: f"Town {letter}" for code, letter in zip(number, "ABCDEF")}
        return data_set("Stata 14", numbered(rows, column, number), labels={column: labels})

    codes = range(1, 7)
    patients, units = numbered(PATIENTS, "unit", codes), numbered(UNITS, "id", codes)
    expected = findings(frailscan.json(scan_flags(patients, units)))
    for files in [(with_names(PATIENTS, "unit", codes), units),
                  (patients, with_names(UNITS, "id", codes)),
                  (numbered(PATIENTS, "unit", [f"Town {letter}" for letter in "ABCDEF"]),
                   with_names(UNITS, "id", codes)),
                  (with_names(PATIENTS, "unit", codes[::-1]), with_names(UNITS, "id", codes))]:
        assert findings(frailscan.json(scan_flags(*files))) == expected


def coefficients(document):
    return document["fit"]["coefficients"]


def test_a_labelled_covariate_is_categories(frailscan):
    flags = labelled("SPSS", "stage", int, {1: "local", 2: "regional", 3: "distant"})
    found = coefficients(frailscan.json(flags, "--covariates", "stage"))
    codes = coefficients(frailscan.json(flags, "--covariates", "stage", "--no-labels"))
    factor = coefficients(frailscan.json(scan_flags(PATIENTS), "--factors", "stage"))
    assert [found["stage=regional"], found["stage=distant"]] == [factor["stage=2"],
                                                                 factor["stage=3"]]
    assert "stage" in codes


@pytest.mark.parametrize("missing", ["age=999", "age=unknown", "Unknown"])
def test_a_labelled_value_among_measurements(frailscan, missing):
    rows = with_cell(PATIENTS, 7, "age", 999)
    flags = scan_flags(data_set("Stata 14", rows, labels={"age": {999: "unknown"}}))
    assert '999 is labelled "unknown"' in frailscan(flags, "--covariates", "age").err
    document = frailscan.json(flags, "--covariates", "age", "--missing", missing)
    assert document["data"]["rows_used"] == 119 and "age" in coefficients(document)


@pytest.mark.parametrize("catalog", ["patients.sas7bcat", "formats.sas7bcat"])
def test_sas_labels_are_in_a_catalogue(frailscan, clean, catalog):
    flags = scan_flags(data_set("SAS", PATIENTS, formats={"event": "VITAL"}))
    write(catalog, sas_catalog({"VITAL": {0: "alive", 1: "dead"}}))
    assert findings(frailscan.json(flags, "--event-value", "dead")) == clean
    assert "Give the .sas7bdat" in frailscan.bad_data("graph", "--map", catalog)
    write(catalog, "damaged")
    assert f"{catalog} cannot be read" in frailscan(flags).err


# ---- Files ----

def test_a_transport_file_with_two_data_sets(frailscan, clean):
    first = data_set("SAS transport 5", UNITS, member="MAP")
    second = data_set("SAS transport 5", PATIENTS, member="CASES")
    flags = scan_flags(first + second[240:], first + second[240:])
    assert '"MAP", "CASES". Choose one with --map-sheet' in frailscan.bad_data(flags)
    assert findings(frailscan.json(flags, "--sheet", "cases", "--map-sheet", "map")) == clean


@pytest.mark.parametrize("content", [data_set("Stata 14", [["unit"], ["A1"], ["B2"]]),
                                     workbook([["A1"], ["B2"]])], ids=range(2))
def test_a_list_of_units(frailscan, town, content):
    flags = ["simulate", "--map", "points.csv", "--effect", 1, "--cluster"]
    assert frailscan(flags, "@" + write("list", content)).out == frailscan(flags, "A1,B2").out


def test_spss_weights_are_not_dropped_in_silence(frailscan):
    assert "--count" in frailscan(scan_flags(data_set("SPSS", PATIENTS, weight="stage"))).err


@pytest.mark.parametrize("kind", DATA_SETS)
def test_a_file_that_is_cut_short(frailscan, kind):
    data = data_set(kind, recode(PATIENTS, "unit", lambda _: "01"))
    assert "cut short" in frailscan.bad_data(scan_flags(data[:len(data) * 7 // 8 | 1]))


@pytest.mark.parametrize("data", [
    data_set("SAS", PATIENTS), gzip.compress(data_set("SPSS", PATIENTS)), workbook(PATIENTS),
    zipped({"p.dta": data_set("Stata 14", PATIENTS)})], ids=range(4))
def test_standard_input(frailscan, clean, data):
    flags = ["-" if flag == "patients.csv" else flag for flag in scan_flags("")]
    assert findings(frailscan.json(flags, stdin=data)) == clean
