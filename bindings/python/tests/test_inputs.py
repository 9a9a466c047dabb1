"""The user's tables are read as meant, or refused in the user's terms."""

import numpy as np
import pandas as pd
import pytest

import frailscan as fs
from support import CORNER, assert_same_result


def quick(data, grid, model="exponential"):
    return fs.scan(data, grid, model, replicates=9)


def test_names_arrays_and_series_give_one_result(table, patients, grid):
    series = {role: table[role] for role in ("unit", "time", "event")}
    lists = {role: column.tolist() for role, column in series.items()}
    for data in (fs.Survival(**series, covariates=table[["age"]]),
                 fs.Survival(**lists, covariates={"age": table.age.to_numpy()}),
                 fs.Survival(table.to_dict("list"), covariates=["age"]),
                 fs.Survival(table.to_records(), covariates=["age"]),
                 fs.Survival(table.convert_dtypes(), covariates=["age"]),
                 fs.Survival(table.astype({"unit": "category"}), covariates=["age"]),
                 fs.Survival(patients.to_frame(), covariates=["age"])):
        assert_same_result(quick(data, grid), quick(patients, grid))


def test_later_changes_to_the_table_do_not_reach_the_data(table, patients):
    before = patients.to_frame().copy()
    table.iloc[0] = table.iloc[1]
    pd.testing.assert_frame_equal(patients.to_frame(), before)


@pytest.mark.parametrize("codes, how", [
    ([False, True], {}), ([0.0, 1.0], {}), (["No", " yes"], {}), (["FALSE", "TRUE"], {}),
    ([1, 2], {"event_value": 2}), (["alive", "Dead "], {"event_value": ["dead"]}),
    ([1.0, 2.0], {"event_value": "2"}), ([1, 0], {"censored": "event"}),
])
def test_event_codings(table, codes, how):
    recoded = table.assign(event=[codes[event] for event in table.event])
    assert fs.Survival(recoded, **how).to_frame().event.tolist() == table.event.tolist()


def test_one_and_two_are_never_guessed_at(table):
    with pytest.raises(fs.DataError, match=r"row 'p\d+', column event: .2. .*event_value"):
        fs.Survival(table.assign(event=table.event + 1))
    with pytest.raises(fs.DataError, match="no row has an event_value"):
        fs.Survival(table, event_value=2)
    with pytest.raises(fs.DataError, match="row 'p1'.*looks like a missing value"):
        fs.Survival(table[:2], event=["dead", "NA"], event_value="dead")
    with pytest.raises(fs.ArgumentError, match="one or the other"):
        fs.Survival(table, event="event", censored="event")


@pytest.mark.parametrize("column", ["unit", "time", "event", "age", "stage"])
@pytest.mark.parametrize("missing", [None, np.nan, pd.NA, " "])
def test_a_missing_value_is_refused_with_its_row(table, column, missing):
    table = table.astype({column: object})
    table.loc["p7", column] = missing
    with pytest.raises(fs.DataError, match=f"{column} is missing in row 'p7'"):
        fs.Survival(table, event_value=1, covariates=["age", "stage"])


def test_a_masked_value_is_missing():
    with pytest.raises(fs.DataError, match="time is missing in row 1"):
        fs.Survival(unit=[1, 2], time=np.ma.array([1, 2], mask=[0, 1]), event=[1, 1])


def test_durations_are_days_and_dates_are_refused(table):
    spans = pd.to_timedelta(table.time * 24, unit="hours")
    np.testing.assert_allclose(fs.Survival(table, time=spans).to_frame().time, table.time)
    with pytest.raises(fs.DataError, match="datetime"):
        fs.Survival(table, time=pd.Timestamp("2020-01-01") + spans)


def test_text_and_categories_become_indicators(table):
    table["grade"] = pd.Categorical(table.stage, categories=["III", "unused", "I", "II"])
    table["site"] = np.arange(len(table)) % 2 + 7
    frame = fs.Survival(table, covariates=["stage", "grade"], factors="site").to_frame()
    assert list(frame)[3:] == ["stage=II", "stage=III", "grade=I", "grade=II", "site=8"]
    assert frame["stage=III"].tolist() == (table.stage == "III").tolist()


@pytest.mark.parametrize("levels, names", [(["b", "C", "a", "b "], ["b", "C"]),
                                           ([10.0, 9.0, 2.5], ["9", "10"]),
                                           (["3a", "10", "9"], ["10", "3a"])])
def test_levels_are_ordered_and_named_as_by_the_command(table, levels, names):
    data = fs.Survival(table.assign(f=np.resize(levels, len(table))), factors="f")
    assert list(data.to_frame())[3:] == [f"f={name}" for name in names]


@pytest.mark.parametrize("value, message", [("unknown", "row 'p3'.*is not a number.*factors"),
                                            ("NA", "row 'p3'.*looks like a missing value"),
                                            ("61 years", "row 'p3'.*not a number alone")])
def test_numbers_with_stray_text_do_not_become_categories(table, value, message):
    table["age"] = table.age.round().astype(object)
    table.loc["p3", "age"] = value
    with pytest.raises(fs.DataError, match=message):
        fs.Survival(table, covariates="age")


def test_columns_must_line_up(table):
    with pytest.raises(fs.ArgumentError, match="another index"):
        fs.Survival(table, time=table.time.sort_values())
    with pytest.raises(fs.ArgumentError, match="2 values for 300 rows"):
        fs.Survival(table, time=[1, 2])
    with pytest.raises(fs.ArgumentError, match="no columns named 'days'.*unit, time"):
        fs.Survival(table, time="days")
    with pytest.raises(fs.ArgumentError, match="one-dimensional"):
        fs.Survival(table, time=table[["time"]])
    with pytest.raises(fs.ArgumentError, match="need names"):
        fs.Survival(table, covariates=[table.age])


@pytest.mark.parametrize("column, value, model", [
    ("time", -1, "cox"), ("age", np.inf, "cox"), ("time", 0, "weibull")])
def test_the_librarys_errors_name_the_row(table, grid, column, value, model):
    table.loc["p41", column] = value
    with pytest.raises(fs.DataError, match="^row 'p41'[:,] "):
        quick(fs.Survival(table.iloc[::-1], covariates="age"), grid, model)


def test_a_time_of_zero_is_mended_by_a_shift(table, grid):
    table.loc["p41", "time"] = 0
    with pytest.raises(fs.DataError, match="shift") as refusal:
        quick(fs.Survival(table), grid, "weibull")
    assert "frailscan_" not in str(refusal.value)
    assert_same_result(quick(fs.Survival(table, shift=0.5), grid, "weibull"),
                       quick(fs.Survival(table, time=table.time + 0.5), grid, "weibull"))


def test_a_collinear_covariate_is_named(table, grid):
    with pytest.raises(fs.DataError, match="^[^:]*months"):
        quick(fs.Survival(table, covariates={"age": "age", "months": table.age * 12}), grid)


def test_an_id_that_is_not_on_the_map_is_named(table, grid):
    table.loc["p5", "unit"] = "z9"
    with pytest.raises(fs.DataError, match="row 'p5', column unit: .z9. is not on the map"):
        quick(fs.Survival(table), grid)


def test_ids_match_across_dropped_zeros_unless_that_is_ambiguous():
    data = fs.Areal(unit=[3.0, 1, "2A", "04"], value=[1, 9, 2, 1.5])
    line = {"x": [0, 1, 3, 7], "y": [0, 0, 0, 0]}
    result = quick(data, fs.Map(id=["01", "2A", "03", "4"], **line), "gaussian")
    assert result.units.observed.to_dict() == {"01": 9, "2A": 2, "03": 1, "4": 1.5}
    with pytest.raises(fs.DataError, match="could be several units"):
        quick(data, fs.Map(id=["01", "2A", "03", "001"], **line), "gaussian")


def test_areal_data_need_one_row_for_each_unit(areas, grid):
    first = areas.unit[0]
    with pytest.raises(fs.DataError, match=f'no complete row for these units: "{first}"'):
        quick(fs.Areal(areas[1:], value="value"), grid, "gaussian")
    with pytest.raises(fs.DataError, match=f'"{first}" is also on row 0'):
        quick(fs.Areal(pd.concat([areas, areas[:1]]), value="value"), grid, "gaussian")


@pytest.mark.parametrize("column, value", [("cases", 1e200), ("population", 0)])
def test_the_librarys_errors_name_the_units_row(areas, grid, column, value):
    areas[column] = areas[column].astype(float).mask(areas.unit == "c4", value)
    with pytest.raises(fs.DataError, match=f"^row {areas.index[areas.unit == 'c4'][0]}: "):
        quick(fs.Areal(areas, population="population"), grid, "poisson")


def test_the_outcome_is_taken_by_name_only_if_there_is_one(areas, grid):
    with pytest.raises(fs.ArgumentError, match="either value"):
        fs.Areal(areas)
    counts = fs.Areal(areas[["unit", "cases", "controls"]])
    assert quick(counts, grid, "bernoulli").clusters.units[1] == CORNER
    with pytest.raises(fs.DataError, match='controls: "-1" is negative'):
        fs.Areal(areas, controls=[-1] * 25)


def test_a_model_refuses_other_data(areas, patients, grid):
    with pytest.raises(fs.ArgumentError, match="needs Survival"):
        fs.scan(fs.Areal(areas, value="value"), grid)
    with pytest.raises(fs.ArgumentError, match="needs Areal data with population"):
        fs.scan(fs.Areal(areas, value="value"), grid, "poisson")
    with pytest.raises(fs.ArgumentError, match="and then a Map"):
        fs.scan(grid, patients)
    with pytest.raises(fs.ArgumentError, match="log-weibull"):
        fs.scan(patients, grid, "gumbel")


@pytest.mark.parametrize("convert", [lambda dates: dates, lambda dates: dates.dt.date,
                                     lambda dates: dates.dt.tz_localize("Etc/GMT+5")])
def test_dates_of_any_type(convert):
    start = pd.Series(pd.to_datetime(["2020-02-27", "1997-05-18", "2020-01-01"]))
    end = pd.Series(pd.to_datetime(["2020-03-01", "1997-05-28", None]))
    dates = {"unit": [1, 2, 3], "start": convert(start), "end": convert(end), "event": [1, 1, 0]}
    with pytest.raises(fs.DataError, match="end is missing in row 2.*closing_date"):
        fs.Survival(**dates)
    closing = convert(pd.Series(pd.to_datetime(["2020-12-31"])))[0]
    data = fs.Survival(**dates, closing_date=closing, missing=9999)  # 1997-05-18 is day 9999
    assert data.to_frame().time.tolist() == [3, 10, 365]


def test_a_horizon_censors_everybody_before_the_shift(table, grid):
    data = fs.Survival(table, horizon=1, shift=0.5)
    by_hand = fs.Survival(table, time=table.time.clip(upper=1) + 0.5,
                          event=table.event & (table.time <= 1))
    pd.testing.assert_frame_equal(data.to_frame(), by_hand.to_frame())
    assert_same_result(quick(data, grid, "cox"), quick(by_hand, grid, "cox"))


def test_a_warning_spells_the_keyword_that_mends_it(table):
    table.loc["p4", "age"] = 999
    with pytest.warns(fs.DataWarning, match=r"^row 'p4'.*pass missing=\{'age': 999\}$"):
        fs.Survival(table, covariates="age")
    with pytest.warns(fs.DataWarning, match="left out 1 of 300 rows"):
        data = fs.Survival(table, covariates="age", missing={"age": 999})
    assert len(data) == 299 and "p4" not in data.to_frame().index


def test_text_in_a_data_frame_is_meant_as_text(table):
    def names(levels, role):
        data = fs.Survival(table.assign(f=np.resize(levels, len(table))), **{role: "f"})
        return list(data.to_frame())[3:]

    assert names(["01", "1", "02"], "factors") == ["f=1", "f=02"]
    with pytest.warns(fs.DataWarning, match='"NA" is taken for a category'):
        assert names(["EU", "NA"], "factors") == ["f=NA"]
    with pytest.warns(fs.DataWarning, match="over 30"):
        assert len(names([f"site {number}" for number in range(40)], "covariates")) == 39


def test_ids_may_be_any_objects():
    ids = [1, "1", (2, 3), pd.Timestamp("2020-01-01")]
    units = fs.Map(id=pd.Series(ids, dtype=object), x=[0, 1, 3, 7], y=[0] * 4)
    data = fs.Areal(unit=pd.Series(ids[::-1], dtype=object), value=[1, 9, 2, 1.5])
    assert quick(data, units, "gaussian").units.observed.tolist() == [1.5, 2, 9, 1]


@pytest.mark.filterwarnings("ignore::frailscan.DataWarning")
@pytest.mark.parametrize("spell", [int, float, "0{}".format])
@pytest.mark.parametrize("keywords", [{}, {"censored": "event"}, {"horizon": 2, "shift": 1}])
def test_a_missing_code_that_never_occurs_changes_nothing(spell, keywords):
    random = np.random.default_rng(4)
    table = pd.DataFrame({"unit": map(spell, random.choice([2, 3, 5, 7], 900)),
                          "time": random.exponential(3, 900), "event": random.integers(0, 2, 900)})
    units = fs.Map({"id": [7, 2, 5, 3], "x": [0, 1, 3, 7], "y": [0] * 4}, id="id")
    once = fs.Survival(table, **keywords)
    twice = fs.Survival(table, missing="never seen", **keywords)
    pd.testing.assert_series_equal(once.to_frame().unit, table.unit)
    results = [fs.scan(data, units, "cox", replicates=0) for data in (once, twice)]
    pd.testing.assert_frame_equal(results[0].units, results[1].units)
    pd.testing.assert_frame_equal(results[0].clusters, results[1].clusters)


def test_only_a_factor_has_an_order():
    data = fs.Survival(unit=pd.Categorical([1, 2, 1, 2]), time=[1, 2, 3, 4], event=[1, 0, 1, 1],
                       covariates={"unit": list("bbaa")})
    assert list(data.to_frame())[3:] == ["unit=b"]
