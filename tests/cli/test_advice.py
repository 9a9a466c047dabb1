"""Advice that works: each message about the input that names a flag has a case that follows it."""

import re

import pytest
from advice_cases import CASES, NOT_DRAWN
from input_forms import write

FOLDERS = ["lib/analysis", "lib/intake", "src/read"]
TOKEN = re.compile(
    r"""/\*.*?\*/|'(?:\\.|[^'\\])'|((?:"(?:\\.|[^"\\])*"\s*(?:[A-Z]\w+\s*(?="))?)+)""", re.DOTALL)
NAMES_FLAG = re.compile(r"--[a-z]|`(?!row |unit %|id %|iconv|table`)[a-z]")


def messages_in(path):
    """Its string constants, joined as the compiler joins them, that are sentences."""
    for literals in TOKEN.findall(path.read_text(encoding="utf-8")):
        text = "".join(re.findall(r'"((?:\\.|[^"\\])*)"', literals)).replace('\\"', '"')
        if text.count(" ") > 2:
            yield text


def test_every_message_that_names_a_flag_has_a_case(root):
    parts = [part for case in CASES for part in case.says] + sum(NOT_DRAWN.values(), [])
    messages = [text for folder in FOLDERS for path in sorted((root / folder).rglob("*.c"))
                for text in messages_in(path) if NAMES_FLAG.search(text)]
    assert len(messages) > 100
    assert [text for text in messages if not any(part in text for part in parts)] == []


def as_shown(part):
    """The library's `date_format=days` is the command's --date-format days."""
    def flag(match):
        return "--" + match[1].replace("_", "-") + (f" {match[2]}" if match[2] else "")
    return re.sub(r"`(\w+)(?:=([^`]*))?`", flag, part.replace("`row ", "line "))


def words_of(settings):
    words = [settings["command"], "--format", "json"]
    for name, value in settings.items():
        is_file = isinstance(value, (list, bytes)) or "\n" in str(value)
        value = write(name if "." in name else f"{name}.dat", value) if is_file else value
        if name != "command" and "." not in name and value is not None:
            words += ["--" + name.replace("_", "-"), *([] if value is True else [value])]
    return words


def result_of(document):
    if "clusters" not in document:
        return [document["map"]["coordinates"], repr(document["neighbors"])]
    coefficients = document.get("fit", {}).get("coefficients", {}).values()
    figures = [cluster["statistic"] for cluster in document["clusters"]]
    assert figures
    return [*figures, *coefficients]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.says[0])
def test_following_the_advice_gives_the_right_result(frailscan, case):
    said = frailscan(words_of(case.given), status=None).err
    assert [part for part in case.says if as_shown(part).replace("`", "") not in
            said.replace("`", "")] == [], said
    followed = frailscan(words_of({**case.given, **case.advice}))
    assert as_shown(case.says[0]) not in followed.err
    clean = result_of(frailscan(words_of(case.clean)).json)
    assert result_of(followed.json) == pytest.approx(clean, rel=1e-6)
