"""What a file says of itself beside its cells: deleted rows, ranges of labels, logs and links."""

import gzip
import io
import os
import sqlite3
import struct
import zipfile
from pathlib import Path

import pandas
import pytest
from input_forms import PATIENTS, findings, recode, scan_flags, with_cell, write
from table_files import (data_set, edited, sas_catalog, sas_catalog_of, sas_format,
                         with_rows_deleted, workbook, zipped)

FROM_LOW, TO_HIGH, ABOVE, BELOW = 1, 2, 4, 8


def found_in(frailscan, data, *flags):
    return findings(frailscan.json(scan_flags(data), *flags))


# ---- SAS ----

@pytest.mark.parametrize("kind", ["SAS", "SAS compressed"])
@pytest.mark.parametrize("deleted", [{0}, {7, 8, 63, 119}, set(range(30, 100))])
def test_rows_that_sas_has_deleted_are_left_out(frailscan, kind, deleted):
    rows = [[*row, "pad" * 8] for row in PATIENTS]
    live = PATIENTS[:1] + [row for i, row in enumerate(PATIENTS[1:]) if i not in deleted]
    data = with_rows_deleted(data_set(kind, rows), deleted)
    assert found_in(frailscan, data) == found_in(frailscan, live)


def test_deleted_rows_that_cannot_be_found_refuse_the_file(frailscan):
    data = with_rows_deleted(data_set("SAS", PATIENTS), {3}, n_stated=2)
    assert "marked as deleted" in frailscan.bad_data(scan_flags(data))


def formatted(column, name, ranges, labels, rows=PATIENTS):
    write("formats.sas7bcat", sas_catalog_of(sas_format(name, ranges, labels)))
    return data_set("SAS", rows, formats={column: name})


def test_negative_codes_keep_their_labels(frailscan):
    rows = recode(PATIENTS, "stage", {1: -7, 2: -0.5, 3: 0}.get)
    expected = found_in(frailscan, recode(PATIENTS, "stage", " abc".__getitem__), "--factors",
                        "stage")
    ranges = [(-7, -7, 0, 0), (-0.5, -0.5, 0, 1), (0, 0, 0, 2)]
    data = formatted("stage", "STAGE", ranges, [b"a", b"b", b"c"], rows)
    assert found_in(frailscan, data, "--covariates", "stage") == expected
    write("formats.sas7bcat", sas_catalog({"STAGE": {-7: "a", -0.5: "b", 0: "c"}}))
    assert found_in(frailscan, data, "--covariates", "stage") == expected


@pytest.mark.parametrize("ranges", [
    [(-99, -4, FROM_LOW | BELOW, 0), (-4, 4, 0, 1), (4, 5, ABOVE | TO_HIGH, 2)],
    [(-99, -4, BELOW, 0), (-4, 0, 0, 1), (0, 4, ABOVE, 1)]], ids=["to HIGH", "with OTHER"])
def test_ranges_group_a_factor_but_leave_a_covariate_a_number(frailscan, ranges):
    rows = recode(PATIENTS, "age", round)
    data = formatted("age", "BAND", ranges, [b"a", b"b", b"c"], rows)
    bands = recode(rows, "age", lambda age: "a" if age < -4 else "b" if age <= 4 else "c")
    assert (found_in(frailscan, data, "--factors", "age")
            == found_in(frailscan, bands, "--factors", "age"))
    as_number = frailscan.json(scan_flags(data), "--covariates", "age")
    assert findings(as_number) == found_in(frailscan, rows, "--covariates", "age")
    assert "is read as a number, though its format" in as_number["warnings"][0]


def test_a_range_of_codes_may_be_the_event(frailscan):
    rows = [PATIENTS[0]] + [[*row[:2], row[2] * row[5], *row[3:]] for row in PATIENTS[1:]]
    data = formatted("event", "STATUS", [(0, 0, 0, 0), (1, 3, 0, 1)], [b"Alive", b"Dead"], rows)
    assert found_in(frailscan, data, "--event-value", "Dead") == found_in(frailscan, PATIENTS)


def test_codes_of_text_may_be_long_and_in_ranges(frailscan):
    rows = recode(PATIENTS, "stage", {1: "C18", 2: "C20", 3: "a code of over 16 bytes"}.get)
    ranges = [("C18", "C21", 0, 0), (*["a code of over 16 bytes"] * 2, 0, 1)]
    data = formatted("stage", "$SITE", ranges, [b"bowel", b"other"], rows)
    words = recode(PATIENTS, "stage", lambda stage: "bowel" if stage < 3 else "other")
    assert (found_in(frailscan, data, "--covariates", "stage")
            == found_in(frailscan, words, "--covariates", "stage"))


# ---- Bad bytes ----

@pytest.mark.parametrize("kind", ["Stata 14", "SPSS"])
@pytest.mark.parametrize("bad, shown", [(b"Ma\x81e", "Ma\ufffde"), (b"\xc3\xa4\xffe", "ä\ufffde")])
def test_a_bad_byte_in_a_label_spoils_only_itself(frailscan, kind, bad, shown):
    data = data_set(kind, PATIENTS, labels={"sex": {0: "Female", 1: "QQQQ"}}).replace(b"QQQQ", bad)
    found = frailscan.json(scan_flags(data), "--covariates", "sex")
    assert f"sex={shown}" in found["fit"]["coefficients"]
    assert findings(found) == found_in(frailscan, PATIENTS, "--covariates", "sex")
    assert any("a byte that is no character" in warning for warning in found["warnings"])


def test_a_bad_byte_in_a_cell_matters_only_if_it_is_used(frailscan):
    rows = with_cell(recode(PATIENTS, "sex", "FM".__getitem__), 5, "sex", b"\x81")
    data = data_set("Stata 14", rows)
    assert found_in(frailscan, data) == found_in(frailscan, PATIENTS)
    assert "row 4, column sex" in frailscan.bad_data(scan_flags(data), "--covariates", "sex")


# ---- Stata ----

def test_long_strings_of_format_119(frailscan):
    """With over 256 rows, one row's number is another's times 256."""
    rows = PATIENTS[:1] + 3 * PATIENTS[1:]
    frame = pandas.DataFrame(rows[1:], columns=rows[0]).assign(note=list(map(str, range(360))))
    file = io.BytesIO()
    frame.to_stata(file, version=119, convert_strl=["unit", "note"])
    assert found_in(frailscan, file.getvalue()) == found_in(frailscan, rows)


# ---- Workbooks ----

@pytest.mark.parametrize("target", ["./worksheets/sheet1.xml", "../xl/worksheets/./sheet1.xml",
                                    "/xl/theme/../worksheets/sheet1.xml", r"worksheets\sheet1.xml",
                                    "worksheets/sheet%31.xml"])
def test_a_part_is_found_by_any_reference_to_it(frailscan, target):
    book = edited(workbook({"Patients": PATIENTS}),
                  lambda xml: xml.replace("worksheets/sheet1.xml", target),
                  "xl/_rels/workbook.xml.rels")
    assert found_in(frailscan, book) == found_in(frailscan, PATIENTS)


# ---- GeoPackages ----

def open_map(path="map.gpkg", columns="", definitions=""):
    database = sqlite3.connect(path, isolation_level=None)
    database.executescript(f"""
        CREATE TABLE gpkg_contents AS SELECT 'm' table_name, 'features' data_type;
        CREATE TABLE gpkg_geometry_columns AS SELECT 'm' table_name, 'geom' column_name, 1 srs_id;
        CREATE TABLE gpkg_spatial_ref_sys(srs_id, organization, organization_coordsys_id,
                                          definition{columns});
        INSERT INTO gpkg_spatial_ref_sys VALUES(1, 'NONE', 1, 'undefined'{definitions});
        CREATE TABLE m(unit, geom)""")
    for i in range(6):
        database.execute("INSERT INTO m VALUES(?, ?)",
                         (f"u{i}", b"GP\0\1" + struct.pack("<iBIdd", 1, 1, 1, i, i % 2)))
    return database


def by_link():
    os.mkdir("maps")
    os.symlink("../map.gpkg", "maps/link.gpkg")
    return "maps/link.gpkg"


def in_zip():
    return write("map.zip", zipped({name: Path(name).read_bytes()
                                    for name in ("map.gpkg", "map.gpkg-wal")}))


def in_gzip():
    return write("map.gpkg.gz", gzip.compress(Path("map.gpkg").read_bytes()))


@pytest.fixture
def edited_map(frailscan):
    database = open_map()
    database.executescript("PRAGMA journal_mode = wal; DELETE FROM m WHERE unit = 'u5'")
    yield database
    database.close()


@pytest.mark.parametrize("reach", [by_link, in_zip, in_gzip])
def test_a_log_is_found_however_the_file_is_reached(frailscan, edited_map, reach):
    assert "changes that are still in" in frailscan.bad_data("graph", "--map", reach())


def test_a_log_that_cannot_be_looked_for_draws_a_warning(frailscan, edited_map):
    os.link("map.gpkg", "same.gpkg")
    with zipfile.ZipFile("map.zip", "w") as archive:
        archive.write("map.gpkg")
    for path in ("same.gpkg", "map.zip", "-"):
        run = frailscan("graph", "--map", path, stdin=Path("map.gpkg").read_bytes())
        assert "in a -wal file" in run.err


def test_a_change_that_is_half_made_refuses_the_file(frailscan):
    database = open_map()
    database.executescript("PRAGMA cache_size = 1; BEGIN; DELETE FROM m WHERE unit = 'u5';"
                           "CREATE TABLE spill AS SELECT zeroblob(1000000)")
    assert "map.gpkg-journal" in frailscan.bad_data("graph", "--map", "map.gpkg")


@pytest.mark.parametrize("text, words", [
    ('GEODCRS["ETRS89",CS[ellipsoidal,3]]', "longitude and latitude"),
    ('PROJCRS["A grid",BASEGEOGCRS["ETRS89"]]', "planar coordinates")])
def test_a_reference_system_in_the_second_version_of_wkt(frailscan, text, words):
    open_map(columns=", definition_12_063", definitions=f", '{text}'").close()
    run = frailscan("graph", "--map", "map.gpkg")
    assert words in run.out and "reference system" not in run.err
