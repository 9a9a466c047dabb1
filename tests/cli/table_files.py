"""Writes tables with other people's tools: ReadStat's writers, and XlsxWriter."""

import ctypes
import datetime
import io
import struct
import zipfile
from collections import namedtuple
from pathlib import Path

import xlsxwriter

# A missing value with a letter, as Stata's .a or SAS's .A.
Tagged = namedtuple("Tagged", "letter")

# The function that begins each kind of file, its version and its compression.
DATA_SETS = {
    "Stata 8": ("dta", 113, 0), "Stata 13": ("dta", 117, 0), "Stata 14": ("dta", 118, 0),
    "SAS": ("sas7bdat", 9, 0), "SAS compressed": ("sas7bdat", 9, 1),
    "SAS transport 5": ("xport", 5, 0), "SAS transport 8": ("xport", 8, 0),
    "SPSS": ("sav", 2, 0), "SPSS compressed": ("sav", 2, 1), "SPSS zsav": ("sav", 3, 2),
    "SPSS portable": ("por", 0, 0),
}
STRING, INT32, DOUBLE = 0, 3, 5
SINK = ctypes.CFUNCTYPE(ctypes.c_ssize_t, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_void_p)


class Writer:
    """A writer of the library that the command is built with."""

    library = ctypes.CDLL("libreadstat.so")

    def __init__(self):
        self.output = io.BytesIO()
        self.lent = []  # the library keeps some strings without copying them
        self.sink = SINK(lambda data, size, _: self.output.write(ctypes.string_at(data, size)))
        self.handle = self.make("writer_init")
        self.do("set_data_writer", self.sink)

    def call(self, name, result, arguments):
        function = getattr(self.library, "readstat_" + name)
        function.restype = result
        forms = {str: str.encode, float: ctypes.c_double, int: ctypes.c_long}
        arguments = [forms.get(type(item), lambda same: same)(item) for item in arguments]
        if name.endswith("missing_string_value"):
            self.lent.append(arguments)
        return function(*arguments)

    def make(self, name, *arguments):
        return ctypes.c_void_p(self.call(name, ctypes.c_void_p, arguments))

    def set(self, name, *arguments):
        self.call(name, None, arguments)

    def do(self, name, *arguments):
        assert self.call(name, ctypes.c_int, (self.handle, *arguments)) == 0, name

    def add_labels(self, name, labels, kind):
        kind = STRING if isinstance(next(iter(labels)), str) else kind
        function, form = {STRING: ("string", str), INT32: ("int32", int),
                          DOUBLE: ("double", float)}[kind]
        made = self.make("add_label_set", self.handle, kind, name)
        for code, label in labels.items():
            self.set(f"label_{function}_value", made, form(code), label)
        return made

    def insert(self, variable, cell):
        if cell is None:
            self.do("insert_missing_value", variable)
        elif isinstance(cell, Tagged):
            self.do("insert_tagged_missing_value", variable, ord(cell.letter))
        elif isinstance(cell, (str, bytes)):
            self.do("insert_string_value", variable, cell)
        else:
            self.do("insert_double_value", variable, float(cell))

    def finish(self):
        self.do("end_writing")
        self.set("writer_free", self.handle)
        return self.output.getvalue()


def data_set(kind, rows, formats={}, labels={}, missing={}, weight=None, member="DATA"):
    """The bytes of a data set. `missing` has a column's codes, and pairs for its ranges."""
    function, version, compression = DATA_SETS[kind]
    writer = Writer()
    writer.do("writer_set_file_format_version", version)
    writer.do("writer_set_compression", compression)
    writer.do("writer_set_table_name", member)
    variables = []
    for name, *cells in zip(*rows):
        is_text = any(isinstance(cell, (str, bytes)) for cell in cells)
        variable = writer.make("add_variable", writer.handle,
                               name.upper() if function == "por" else name,
                               STRING if is_text else DOUBLE, 24 if is_text else 8)
        variables.append(variable)
        if name in formats:
            writer.set("variable_set_format", variable, formats[name])
        if name in labels:
            made = writer.add_labels(name, labels[name], INT32 if function == "dta" else DOUBLE)
            writer.set("variable_set_label_set", variable, made)
        for code in missing.get(name, []):
            if isinstance(code, tuple):
                writer.set("variable_add_missing_double_range", variable, *map(float, code))
            elif is_text:
                writer.set("variable_add_missing_string_value", variable, code)
            else:
                writer.set("variable_add_missing_double_value", variable, float(code))
        if name == weight:
            writer.do("writer_set_fweight_variable", variable)
    writer.do("begin_writing_" + function, None, len(rows) - 1)
    for row in rows[1:]:
        writer.do("begin_row")
        for variable, cell in zip(variables, row):
            writer.insert(variable, cell)
        writer.do("end_row")
    return writer.finish()


def sas_catalog(formats):
    writer = Writer()
    for name, labels in formats.items():
        writer.add_labels(name, labels, DOUBLE)
    writer.do("begin_writing_sas7bcat", None)
    return writer.finish()


def workbook(sheets, corner=(0, 0), date_format="yyyy-mm-dd", change=None, **options):
    """The bytes of a workbook with these rows, or these sheets. `change` is given it last."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, options) as book:
        dates = book.add_format({"num_format": date_format})
        for name, rows in (sheets if isinstance(sheets, dict) else {"Sheet1": sheets}).items():
            sheet = book.add_worksheet(name)
            for i, row in enumerate(rows, corner[0]):
                for j, cell in enumerate(row, corner[1]):
                    sheet.write(i, j, cell, dates if isinstance(cell, datetime.date) else None)
        if change:
            change(book, book.worksheets()[0])
    return output.getvalue()


def zipped(members):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return output.getvalue()


def edited(book, change, part="xl/worksheets/sheet1.xml"):
    """The workbook with `change` made to the text of a part."""
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    changed = change(members[part].decode())
    assert changed != members[part].decode()
    return zipped({**members, part: changed})


def by_pandas(frame, method, name, **options):
    getattr(frame, method)(name, **options)
    return Path(name).read_bytes()


# ---- What ReadStat does not write ----

def sas_key(number):
    """A number as a catalogue keeps it, so that its bytes sort."""
    bits, = struct.unpack(">Q", struct.pack(">d", number))
    return struct.pack(">Q", bits ^ (2**64 - 1 if number < 0 else 2**63))


def sas_format(name, ranges, labels):
    """A format as 32-bit SAS writes it. A range is its ends, its flags and its label's number."""
    block = bytes(8) + name.ljust(8).encode() + bytes(22)
    block += struct.pack("<II", len(ranges), len(labels)) + bytes(60)
    for low, high, flags, label in ranges:
        if isinstance(low, str):
            kind = 10 + (low != high)
            ends = b"".join(end.ljust(24).encode() for end in sorted({low, high}))
        else:
            kind, ends = 1, 2 * (sas_key(low) + sas_key(high))
        block += struct.pack("<HHHBBHI", 4, 8 + len(ends), 0, kind, flags, 0, label) + ends
    for label in labels:
        block += struct.pack("<5H", 5, len(label) + 5, 0, 6, len(label)) + label + b"\0"
    return block


def sas_catalog_of(block):
    """ReadStat's catalogue of one format, with this in its place."""
    catalog = bytearray(sas_catalog({"STANDIN": {1: "x"}}))
    at = catalog.index(b"STANDIN") - 8
    catalog[at - 10:at - 8] = struct.pack("<H", len(block))
    catalog[at:at + len(block)] = block
    return bytes(catalog)


def with_rows_deleted(data, rows, n_stated=None):
    """A .sas7bdat of ReadStat's, with these rows marked as SAS marks them."""
    data = bytearray(data)
    header, size = struct.unpack_from("<II", data, 196)
    about = data.index(b"\xf7\xf7\xf7\xf7")
    row_size, = struct.unpack_from("<Q", data, about + 40)
    struct.pack_into("<Q", data, about + 56, len(rows) if n_stated is None else n_stated)
    row = 0
    for page in range(header, len(data), size):
        kind, n_blocks, n_pointers = struct.unpack_from("<3H", data, page + 32)
        for state in range(page + 56, page + 56 + 24 * n_pointers, 24):
            if data[state] == 4:  # a compressed row
                data[state] += row in rows
                row += 1
        for own in range(n_blocks if kind == 0x100 else 0):
            if row in rows:
                data[page + 32] |= 0x80
                data[page + 40 + n_blocks * row_size + own // 8] |= 0x80 >> own % 8
            row += 1
    return bytes(data)
