"""Excel workbooks: .xlsx through openpyxl, and .xls through xlrd."""

import datetime
import io
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from macrorep import _limits
from macrorep._checks import listed
from macrorep.errors import InputError
from macrorep.reader import _headings
from macrorep.reader._formats.unpacking import parsing
from macrorep.reader._grid import Cell, Grid, collect
from macrorep.reader._text import tidy

_ZIP = b"PK\x03\x04"
# Office's container, and the bare sheets of Excel 2 to 4 that some programs still write.
_OLD_EXCEL = (b"\xd0\xcf\x11\xe0", b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00")


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, *_OLD_EXCEL))


def read_workbook(content: bytes, sheet: str | None) -> Grid:
    if content.startswith(_ZIP):
        with parsing(".xlsx workbook"):
            return _read_xlsx(content, sheet)
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise InputError("this workbook is password-protected: save it without a password")
    with parsing(".xls workbook"):
        return _read_xls(content, sheet)


def _choose_sheet(filled: list[str], sheet: str | None) -> tuple[str, tuple[str, ...]]:
    """The sheet asked for, or the only one that is not about the data, and a note if it was so."""
    if sheet in filled:
        return sheet, ()
    if sheet is None and len(filled) == 1:
        return filled[0], ()
    with_data = [name for name in filled if not _headings.says(_headings.ABOUT_THE_DATA, name)]
    if sheet is not None or len(with_data) != 1:
        raise InputError(f"choose a sheet with --sheet: the workbook has {listed(filled, 30)}")
    others = listed(name for name in filled if name not in with_data)
    return with_data[0], (f"Read the sheet {with_data[0]}, and skipped {others}.",)


def _read_xlsx(content: bytes, sheet: str | None) -> Grid:
    from openpyxl import load_workbook

    entries = zipfile.ZipFile(io.BytesIO(content)).infolist()
    if not any(entry.filename == "[Content_Types].xml" for entry in entries):
        names = listed((entry.filename for entry in entries), 4)
        raise InputError(f"this is a zip archive of {names}: unpack it, and name the table")
    if sum(entry.file_size for entry in entries) > 4 * _limits.FILE_BYTES:
        raise InputError(f"the workbook unpacks to over {4 * _limits.FILE_BYTES // 2**20} MB")
    values, formulas = (
        load_workbook(io.BytesIO(content), read_only=True, data_only=computed)
        for computed in (True, False)
    )
    for worksheet in (*values.worksheets, *formulas.worksheets):
        worksheet.reset_dimensions()  # some programs record the used range wrongly
    filled = [page.title for page in values.worksheets if any(map(any, page.values))]
    if not filled:
        return Grid([], [])
    sheet, notes = _choose_sheet(filled, sheet)

    def records() -> Iterator[list[Cell]]:
        for stored, typed in zip(values[sheet].rows, formulas[sheet].rows, strict=True):
            for value, cell in zip(stored, typed, strict=True):
                if cell.data_type == "f" and value.value is None and value.data_type == "n":
                    raise InputError(
                        f"row {cell.row}: the formula in {cell.coordinate} has no stored result: "
                        "open the workbook in a spreadsheet program and save it"
                    )
            yield [as_cell(value.value) for value in stored]

    return replace(collect(records()), notes=notes)


def _read_xls(content: bytes, sheet: str | None) -> Grid:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), on_demand=True, ragged_rows=True
    )
    filled = []
    for name in book.sheet_names():
        if book.sheet_by_name(name).nrows:
            filled.append(name)
        if book.on_demand:  # the oldest formats are loaded whole
            book.unload_sheet(name)
    if not filled:
        return Grid([], [])
    sheet, notes = _choose_sheet(filled, sheet)

    def stored(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    rows = book.sheet_by_name(sheet).get_rows()
    return replace(collect([as_cell(stored(cell)) for cell in row] for row in rows), notes=notes)


def as_cell(value: object) -> Cell:
    if isinstance(value, datetime.date):
        return f"{value.year:04}-{value.month:02}-{value.day:02}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else tidy(str(value))
