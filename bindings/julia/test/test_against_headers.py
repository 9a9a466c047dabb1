"""Holds the Julia package to the C headers, which needs no Julia."""

import re

import pytest

import headers

PACKAGE = headers.ROOT / "bindings/julia"
SOURCE = "".join(re.sub(r"#.*", "", path.read_text()) for path in sorted(PACKAGE.glob("src/*.jl")))
FUNCTIONS, ENUMS, HANDLES = headers.functions(), headers.enums(), headers.handles()
PLAIN = {"void": "Cvoid", "double": "Float64", "int32_t": "Int32", "int64_t": "Int64",
         "uint64_t": "UInt64", "char": "UInt8", "frailscan_progress_fn": "Ptr{Cvoid}"}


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


CALLS = list(re.finditer(r"(@call |@ccall libfrailscan\.)(frailscan_\w+)(?=\()", SOURCE))


def plainly(julia):
    return (julia.replace("Ref{", "Ptr{").replace("Object", "Ptr{Cvoid}")
            .replace("Cstring", "Ptr{UInt8}"))


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call[2])
def test_a_call_has_the_signature_of_its_function(call):
    rest = SOURCE[call.end():]
    returned, *wanted = FUNCTIONS[call[2]]
    given = [plainly(argument.rpartition("::")[2]) for argument in items(rest)]
    assert given == [julia_type(c_type) for c_type in wanted]
    if call[1] == "@call ":
        assert (returned, wanted[0]) == ("frailscan_status", "frailscan_context*")
    else:
        assert plainly(re.search(r"\)::(\w+)", rest)[1]) == julia_type(returned)


ADDRESSES = re.findall(r"@address (frailscan_\w+)", SOURCE)


@pytest.mark.parametrize("name", sorted(set(ADDRESSES)))
def test_an_address_is_that_of_a_destructor_or_a_job(name):
    types = [julia_type(c_type) for c_type in FUNCTIONS[name]]
    job = ["Cint", "Ptr{Cvoid}", "Ptr{Cvoid}"]
    assert types in ([["Cvoid", "Ptr{Cvoid}"]] if name.endswith("_free")
                     else [job, job + ["Ptr{Ptr{Cvoid}}"]])


def test_every_function_named_was_checked():
    assert len(CALLS) + len(ADDRESSES) == len(re.findall(r"frailscan_\w", SOURCE)) > 0


def test_enums_have_the_values_of_the_headers():
    found = re.findall(r"const ([A-Z_]+) = \((.*?)\)", (PACKAGE / "src/enums.jl").read_text(), re.S)
    assert len(found) == (PACKAGE / "src/enums.jl").read_text().count("const ")
    for name, body in found:
        members = {member: int(value) for member, value in re.findall(r"(\w+) = (\d+)", body)}
        assert members == headers.short_names(ENUMS[f"frailscan_{name.lower()}"])


def test_the_version_and_the_soname_are_the_librarys():
    assert f'version = "{headers.version()}"' in (PACKAGE / "Project.toml").read_text()
    soname = re.search(r"^SONAME :?= (\S+)", (headers.ROOT / "mk/library.mk").read_text(), re.M)[1]
    assert f'"{soname}"' in SOURCE
