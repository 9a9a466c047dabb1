"""Holds the Julia package to the C headers, which needs no Julia."""

import re

import pytest

import headers

PACKAGE = headers.ROOT / "bindings/julia"
SOURCE = "".join(re.sub(r"#.*", "", path.read_text()) for path in sorted(PACKAGE.glob("src/*.jl")))
FUNCTIONS, ENUMS, HANDLES = headers.functions(), headers.enums(), headers.handles()
PLAIN = {"void": "Cvoid", "double": "Float64", "int32_t": "Int32", "int64_t": "Int64",
         "uint64_t": "UInt64", "char*": "Cstring", "char**": "Ptr{Ptr{UInt8}}"}


def julia_type(c_type):
    if c_type in PLAIN:
        return PLAIN[c_type]
    if c_type.endswith("*"):
        return f"Ptr{{{julia_type(c_type[:-1])}}}"
    assert c_type in ENUMS or c_type in HANDLES
    return "Cint" if c_type in ENUMS else "Cvoid"


def items(text):
    """The comma-separated items between the bracket that opens `text` and its partner."""
    found, depth, start = [], 0, 1
    for position, character in enumerate(text):
        depth += (character in "([{") - (character in ")]}")
        if depth == 0 or (depth == 1 and character == ","):
            found.append(text[start:position].strip())
            start = position + 1
        if depth == 0:
            return [item for item in found if item]


CCALLS = [items(SOURCE[found.end():]) for found in re.finditer(r"\bccall(?=\()", SOURCE)]


@pytest.mark.parametrize("ccall", CCALLS, ids=lambda ccall: items(ccall[0])[0])
def test_a_ccall_has_the_signature_of_its_function(ccall):
    function, returned, types, *arguments = ccall
    name, library = items(function)
    given = [returned] + [each.replace("Ref{", "Ptr{") for each in items(types)]
    assert given == [julia_type(c_type) for c_type in FUNCTIONS[name.lstrip(":")]]
    assert len(arguments) == len(items(types))
    assert len(arguments) != 1 or types.endswith(",)"), "one type alone is not a tuple"
    assert library == "libfrailscan"


def test_every_function_named_is_in_a_ccall_that_was_checked():
    assert len(CCALLS) == len(re.findall(r":frailscan_", SOURCE)) > 0


# The package takes no dates.
OF_DATES = {"start", "end", "recurrence_days", "trend", "interval_starts"}


def test_enums_have_the_values_of_the_headers():
    found = re.findall(r"const ([A-Z_]+) = \((.*?)\)", SOURCE, flags=re.S)
    assert len(found) == (PACKAGE / "src/enums.jl").read_text().count("const ")
    for name, body in found:
        members = {member: int(value) for member, value in re.findall(r"(\w+) = (\d+)", body)}
        wanted = headers.short_names(ENUMS[f"frailscan_{name.lower()}"])
        assert members == {member: wanted[member] for member in wanted.keys() - OF_DATES}


def test_every_model_is_there():
    wanted = {name for name, types in FUNCTIONS.items() if types[-1] == "frailscan_model**"}
    wanted.remove("frailscan_permutation_new")  # it needs dates, which the package does not take
    assert wanted <= {items(ccall[0])[0].lstrip(":") for ccall in CCALLS}


def test_the_version_and_the_soname_are_the_librarys():
    assert f'version = "{headers.version()}"' in (PACKAGE / "Project.toml").read_text()
    soname = re.search(r"^SONAME :?= (\S+)", (headers.ROOT / "mk/library.mk").read_text(), re.M)[1]
    assert f'"{soname}"' in SOURCE
