"""A grid of cells, and how text becomes one: encodings and separators."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from macrorep import _limits
from macrorep.errors import InputError
from macrorep.reader._text import tidy

# Text, with "" for an empty cell, or a number that a workbook stored as one.
Cell = str | float
SEPARATORS = ("\t", ";", ",", "|", "؛", "،", " ")
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_END_OF_FILE = "\x1a"  # as DOS programs mark it
_ARABIC = "[\u0621-\u06d3]"
_LATIN = "[A-Za-z\u00e0-\u00f6\u00f8-\u00ff]"
_MIXED_SCRIPTS = re.compile(f"{_ARABIC}{_LATIN}|{_LATIN}{_ARABIC}")


@dataclass(frozen=True)
class Grid:
    """The cells of a file, before anything is known of what they mean.

    Attributes:
        rows: the rows that are not empty. They may differ in length.
        numbers: the number of each of those rows in the file, counted from 1.
        separator: what stands between the cells, if the file is text.
        notes: sentences that tell the user what was skipped.
    """

    rows: list[list[Cell]]
    numbers: list[int]
    separator: str | None = None
    notes: tuple[str, ...] = ()

    def padded_rows(self) -> list[list[Cell]]:
        """The rows, filled out to one length with empty cells."""
        width = max(map(len, self.rows), default=0)
        return [row + [""] * (width - len(row)) for row in self.rows]


def load_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            content = stream.read(_limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from error
    if len(content) > _limits.FILE_BYTES:
        raise InputError(f"the file is over the limit of {_limits.FILE_BYTES // 2**20} MB")
    return content


def decode(content: bytes, encoding: str | None) -> str:
    """The text in the encoding given, else in the one marked, else in UTF-8 or Windows-1256."""
    chosen = encoding or _marked_encoding(content)
    try:
        text = content.decode(chosen) if chosen else _utf8_or_persian(content)
    except LookupError as error:
        raise InputError(f"--encoding {encoding} is not a text encoding") from error
    except UnicodeError as error:
        raise InputError(
            f"not valid {chosen} ({error}): name the encoding with --encoding"
        ) from error
    if "\0" in text:
        raise InputError(
            "not a text table, nor a workbook or data file; if it is text, use --encoding"
        )
    return text.lstrip("\ufeff").rstrip(_END_OF_FILE)


def _marked_encoding(content: bytes) -> str | None:
    for mark, name in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return name
    # With no mark, UTF-16 shows in the zero byte that goes with each ASCII character.
    zeros_first = content[0::2].count(0)
    zeros_second = content[1::2].count(0)
    if max(zeros_first, zeros_second) > len(content) / 20:
        return "utf-16-le" if zeros_second > zeros_first else "utf-16-be"
    return None


def _utf8_or_persian(content: bytes) -> str:
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        if b"Subject Descriptor\t" in content[:1000]:  # the IMF's World Economic Outlook
            return content.decode("cp1252")
        text = content.decode("cp1256")
    # Every byte is valid Windows-1256. Another code page shows as words in two alphabets.
    if mixed := _MIXED_SCRIPTS.search(text):
        row = text.count("\n", 0, mixed.start()) + 1
        raise InputError(
            f"row {row}: the text is not UTF-8 and does not look like Windows-1256: "
            "save it as UTF-8 or, for a table of series, use an option such as --encoding cp1252"
        )
    return text


def declared_separator(text: str) -> str | None:
    """The separator in Excel's optional first line, `sep=;`."""
    declared = re.match(r'"?sep=(.)"?\s*?[\r\n]', text)
    return declared[1] if declared else None


def split_text(text: str, separator: str, most_rows: int | None = None) -> Grid:
    """The cells of the text, or of its first `most_rows` rows."""

    def records() -> Iterator[list[Cell]]:
        lines = io.StringIO(text, newline="")
        stripped = map(_single_spaced, lines) if separator == " " else lines
        reader = csv.reader(stripped, delimiter=separator, skipinitialspace=True)
        try:
            for record in islice(reader, most_rows):
                yield [tidy(cell) for cell in record]
        except csv.Error as error:
            raise InputError(f"row {reader.line_num}: {error}; is a quote left open?") from error

    return collect(records(), separator)


def _single_spaced(line: str) -> str:
    return " ".join(line.split())


def collect(records: Iterator[list[Cell]], separator: str | None = None) -> Grid:
    """The grid of the records that are not empty. It stops as soon as they pass the limit."""
    rows = []
    numbers = []
    width = 0
    cells_seen = 0
    for number, record in enumerate(records, start=1):
        cells_seen += len(record)
        if any(cell != "" for cell in record):
            rows.append(record)
            numbers.append(number)
            width = max(width, len(record))
        # Empty rows take no memory, but they take time: each counts, and a tenth of its cells.
        if max(len(rows) * width, cells_seen // 10, number) > _limits.CELLS:
            raise InputError(
                f"row {number}: the table is over the limit of {_limits.CELLS:,} cells"
            )
    return Grid(rows, numbers, separator)
