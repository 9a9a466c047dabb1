"""A column that carries a meaning keeps it, or is refused by name. The data are simulated."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest

import frailscan as fs

PLAIN = {"unit": list("aabbcc"), "time": [1, 2, 3, 4, 5, 6], "event": [1] * 6}
GRADES = ["low", "mid", "high"]
NEW_YEARS = pd.to_datetime([f"{year}-01-01" for year in range(2020, 2026)])


def dates_of(column):
    return fs.Survival(PLAIN, date=column, interval="year").to_frame()["date"].tolist()


@pytest.mark.parametrize("zone", ["Europe/Paris", "America/Denver"])
def test_a_zoned_timestamp_keeps_its_own_day(zone):
    for days in (NEW_YEARS, NEW_YEARS + pd.Timedelta(hours=23)):
        assert dates_of(days.tz_localize(zone)) == list(NEW_YEARS)


def test_time_between_zoned_hours_is_exact_when_the_clocks_change():
    start, end = (pd.to_datetime([text]).tz_localize("Europe/Paris")
                  for text in ("2021-03-27 12:00", "2021-03-28 12:00"))
    data = fs.Survival(unit=["a"], start=start, end=end, event=[1])
    assert data.to_frame()["time"][0] == pytest.approx(23 / 24)


@pytest.mark.parametrize("freq", ["M", "Q", "Y", "W"])
def test_a_period_lies_where_it_does_in_the_calendar(freq):
    periods = pd.period_range("2020-05-06", periods=6, freq=freq)
    days = fs.Survival(PLAIN, date=periods).to_frame()["date"]
    assert ((periods.start_time <= days) & (days <= periods.end_time)).all()
    with pytest.raises(fs.DataError, match="time holds period"):
        fs.Survival(PLAIN, time=periods)


def test_a_fiscal_quarter_is_not_taken_for_the_calendars():
    with pytest.raises(fs.DataError, match="column date: .2020-04-01/2020-06-30"):
        fs.Survival(PLAIN, date=pd.period_range("2020-05-06", periods=6, freq="Q-MAR"))


@pytest.mark.parametrize("span", [pd.Timedelta(days=3), np.timedelta64(3, "D"), dt.timedelta(3)])
def test_a_duration_is_no_bare_number_in_a_setting(span):
    with pytest.raises(fs.ArgumentError, match="horizon takes a number"):
        fs.Survival(PLAIN, horizon=span)


@pytest.fixture
def life():
    table = pd.MultiIndex.from_product([["male", "female"], range(2019, 2030), range(100)],
                                       names=["sex", "year", "age"]).to_frame(index=False)
    return table.assign(rate=1e-4 * np.exp(0.08 * table["age"]) * (1 + (table["sex"] == "male")))


def net_survival(life_table, age=(70,) * 6, **keywords):
    table = {**PLAIN, "time": 200 * np.arange(1, 7), "sex": ["male", "female"] * 3}
    data = fs.Survival(table, time="time", start=NEW_YEARS, age=age, life_table=life_table,
                       life_table_by="sex", **keywords)
    line = fs.Map(id=list("abc"), x=[0, 1000, 3000], y=[0] * 3)
    return fs.kaplan_meier(data, line, ["a"]).outside["survival"].tolist()


def test_life_tables_of_any_form_agree(life):
    by_sex = dict(list(life.groupby("sex")))
    for form in (life.to_dict("list"), life.set_index(["sex", "year", "age"]),
                 list(by_sex.values()),
                 {sex: part.drop(columns="sex") for sex, part in by_sex.items()},
                 life.pivot(index=["year", "age"], columns="sex")):
        assert net_survival(form) == pytest.approx(net_survival(life))
    odd = life.rename(columns={"age": "edad_x", "rate": "zz"})
    for names in ("age=edad_x,rate=zz", {"age": "edad_x", "rate": "zz"}):
        assert net_survival(odd, life_table_columns=names) == pytest.approx(net_survival(life))


def test_an_age_may_be_a_duration(life):
    ages = pd.to_timedelta([70 * 365.25] * 6, unit="D")
    assert net_survival(life, ages) == pytest.approx(net_survival(life), rel=1e-4)


def test_a_layer_of_points_is_a_map():
    class Layer(pd.DataFrame):
        crs = type("Crs", (), {"is_geographic": True})()
        __geo_interface__ = {"features": [
            {"geometry": {"type": "Point", "coordinates": [lon, 50]}} for lon in (3, 4)]}

    assert fs.Map(Layer({"name": ["p", "q"]}), id="name").units["lon"].tolist() == [3, 4]
    with pytest.raises(fs.DataError, match="it is a Point"):
        fs.Map.from_polygons(Layer(), id=["p", "q"])


@pytest.fixture(params=["polars", "pyarrow", "pandas on pyarrow"])
def convert(request):
    """From a table of Arrow's."""
    pytest.importorskip("pyarrow")
    if request.param == "polars":
        return pytest.importorskip("polars").from_arrow
    return (lambda table: table) if request.param == "pyarrow" else (
        lambda table: table.to_pandas(types_mapper=pd.ArrowDtype))


def test_arrows_dates_zones_and_durations(convert):
    import pyarrow as pa
    table = convert(pa.table({
        **PLAIN, "time": pa.array([dt.timedelta(hours=36)] * 6, pa.duration("ms")),
        "first": list(NEW_YEARS.date), "last": list((NEW_YEARS + pd.Timedelta(days=31)).date),
        "zoned": pa.array(NEW_YEARS.tz_localize("Europe/Paris"))}))
    assert set(fs.Survival(table, start="first", end="last").to_frame()["time"]) == {31}
    assert set(fs.Survival(table).to_frame()["time"]) == {1.5}
    assert dates_of(table["zoned"]) == list(NEW_YEARS)


def test_arrows_levels_keep_their_order_and_a_null_level_is_missing():
    pa = pytest.importorskip("pyarrow")
    codes = pa.array([2, 1, 0] * 2)
    grade = pa.DictionaryArray.from_arrays(codes, GRADES, ordered=True)
    for column in (grade, pd.Series(grade, dtype=pd.ArrowDtype(grade.type))):
        frame = fs.Survival(PLAIN, covariates={"grade": column}).to_frame()
        assert list(frame)[3:] == ["grade=mid", "grade=high"]
    with pytest.raises(fs.DataError, match="grade is missing in row 0"):
        fs.Survival(PLAIN, covariates={
            "grade": pa.DictionaryArray.from_arrays(codes, ["low", "mid", None])})


def test_an_enum_of_polars_keeps_its_order():
    pl = pytest.importorskip("polars")
    table = pl.DataFrame({**PLAIN, "grade": pl.Series(GRADES[::-1] * 2, dtype=pl.Enum(GRADES))})
    for covariates in (["grade"], table.select("grade"), {"grade": table["grade"]}):
        frame = fs.Survival(table, covariates=covariates).to_frame()
        assert list(frame)[3:] == ["grade=mid", "grade=high"]
