"""The C interface, called with nothing between. See test_settings.py for what a driver does."""

import csv
import ctypes
import os
import sys
from ctypes import POINTER, byref, c_char_p, c_double, c_int64, c_void_p
from pathlib import Path

LIBRARY = ctypes.CDLL(os.environ["FRAILSCAN_LIBRARY"])
LIBRARY.frailscan_context_new.restype = c_void_p
LIBRARY.frailscan_context_message.restype = c_char_p
CONTEXT = c_void_p(LIBRARY.frailscan_context_new())


def call(name, *arguments):
    words = [each.encode() if isinstance(each, str) else each for each in arguments]
    if getattr(LIBRARY, f"frailscan_{name}")(CONTEXT, *words) != 0:
        raise ValueError(LIBRARY.frailscan_context_message(CONTEXT).decode())


def give(analysis, name, value):
    if not value.endswith(".csv"):
        return call("analysis_set", analysis, name, value)
    table = f"curves:{Path(value).stem}" if name == "curves" else name
    with open(value) as file:
        for column, *cells in zip(*csv.reader(file)):
            call("analysis_add_strings", analysis, table, column, c_int64(len(cells)),
                 (c_char_p * len(cells))(*map(str.encode, cells)))


def run(task, settings):
    analysis, made, text = c_void_p(), c_void_p(), c_char_p()
    rows, columns, values = c_int64(), c_int64(), POINTER(c_double)()
    call("analysis_new", byref(analysis))
    for name, value in settings.items():
        give(analysis, name, value)
    if task == "scan":
        call("analysis_run", analysis, byref(made))
        call("report_render", made, 0, None, byref(text))
        return text.value.decode()
    if task == "simulate":
        call("analysis_simulate", analysis)
        call("analysis_simulated", analysis, "data", c_int64(1), None, byref(rows), byref(values),
             None, None, None)
        return str(values[:rows.value])
    call("analysis_power", analysis, byref(made))
    call("study_table", made, byref(rows), byref(columns), byref(values))
    return str(values[:rows.value * columns.value:columns.value])


for number, line in enumerate(Path(sys.argv[1]).read_text().splitlines(), 1):
    task, *pairs = line.split("\t")
    try:
        answer = run(task, dict(pair.split("=", 1) for pair in pairs))
    except ValueError as error:
        answer = f"refused: {error}"
    Path(sys.argv[2], str(number)).write_text(answer)
