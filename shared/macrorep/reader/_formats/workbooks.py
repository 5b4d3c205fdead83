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
    """The sheet asked for, or else the only one that holds data, with a note on those skipped."""
    if sheet in filled:
        return sheet, ()
    if sheet is None and len(filled) == 1:
        return filled[0], ()
    with_data = [name for name in filled if not _headings.ABOUT_THE_DATA.matches(name)]
    if sheet is not None or len(with_data) != 1:
        raise InputError(f"choose a sheet with --sheet: the workbook has {listed(filled, 30)}")
    others = listed(name for name in filled if name not in with_data)
    (chosen,) = with_data
    return chosen, (f"Read the sheet {chosen}, and skipped {others}.",)


def _read_xlsx(content: bytes, sheet: str | None) -> Grid:
    _require_small_workbook(content)
    # openpyxl gives either a formula or its stored result, so the workbook is opened twice.
    results = _open_xlsx(content, data_only=True)
    formulas = _open_xlsx(content, data_only=False)
    filled = [page.title for page in results.worksheets if any(any(row) for row in page.values)]
    if not filled:
        return Grid([], [])
    sheet, notes = _choose_sheet(filled, sheet)
    return replace(collect(_xlsx_rows(results[sheet], formulas[sheet])), notes=notes)


def _require_small_workbook(content: bytes) -> None:
    """An .xlsx file is a zip archive, which may be some other archive, or unpack to a vast size."""
    entries = zipfile.ZipFile(io.BytesIO(content)).infolist()
    names = [entry.filename for entry in entries]
    if "[Content_Types].xml" not in names:
        raise InputError(
            f"this is a zip archive of {listed(names, 4)}: unpack it, and name the table"
        )
    most_bytes = 4 * _limits.FILE_BYTES
    if sum(entry.file_size for entry in entries) > most_bytes:
        raise InputError(f"the workbook unpacks to over {most_bytes // 2**20} MB")


def _open_xlsx(content: bytes, data_only: bool) -> Any:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
    for worksheet in book.worksheets:
        worksheet.reset_dimensions()  # some programs record the used range wrongly
    return book


def _xlsx_rows(results: Any, formulas: Any) -> Iterator[list[Cell]]:
    """The rows of a sheet, which is given both with its stored results and with its formulas."""
    for result_row, formula_row in zip(results.rows, formulas.rows, strict=True):
        for result, cell in zip(result_row, formula_row, strict=True):
            is_formula = cell.data_type == "f"
            # A result that is empty text has no value either, but its type is not "n".
            if is_formula and result.value is None and result.data_type == "n":
                raise InputError(
                    f"row {cell.row}: the formula in {cell.coordinate} has no stored result: "
                    "open the workbook in a spreadsheet program and save it"
                )
        yield [as_cell(result.value) for result in result_row]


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

    def records() -> Iterator[list[Cell]]:
        for row in book.sheet_by_name(sheet).get_rows():
            yield [as_cell(stored(cell)) for cell in row]

    return replace(collect(records()), notes=notes)


def as_cell(value: object) -> Cell:
    """A number as a float, a date as text such as 1990-03-31, and anything else as tidy text."""
    if isinstance(value, datetime.date):
        return f"{value.year:04}-{value.month:02}-{value.day:02}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else tidy(str(value))
