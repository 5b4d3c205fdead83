"""A table as text for the report, and as LaTeX."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from macrorep.output.tables import latex_text
from replikit.exhibits import Table

_ROWS_A_PAGE = 45


def summary_frame(rows: list[dict[str, Any]]) -> pd.DataFrame:
    """Each value keeps its type, so that a count beside an empty cell is still a whole number."""
    return pd.DataFrame(rows, dtype=object)


def as_text(table: Table, label: Callable[[object], str]) -> dict[str, Any]:
    """The table's "header", "rows" and "notes" as text, and which columns are "numeric"."""

    def cell(value: Any, column: str) -> str:
        if pd.isna(value):
            return ""
        if pd.api.types.is_bool(value):
            return "yes" if value else "no"
        if isinstance(value, float):
            digits = table.digits if isinstance(table.digits, int) else table.digits.get(column, 2)
            return f"{value:z.{digits}f}"
        return label(value)

    flat = table.frame.reset_index()
    rows = []
    for record in flat.to_dict("records"):
        rows.append([cell(value, column) for column, value in record.items()])
    return {
        "header": [label(column) for column in flat],
        "numeric": [dtype.kind in "if" for dtype in flat.dtypes],
        "rows": rows,
        "notes": table.notes,
    }


def as_latex(title: str, table: dict[str, Any]) -> str:
    """What `as_text` gives, as one float a page. It needs the packages booktabs and graphicx."""
    lines = []
    for first in range(0, len(table["rows"]), _ROWS_A_PAGE):
        last = first + _ROWS_A_PAGE
        heading = title if first == 0 else f"{title} (continued)"
        lines.append(r"\begin{table}[htbp]\small")
        lines.append(rf"\textbf{{{latex_text(heading)}}}\par\smallskip")
        lines += _tabular(table["header"], table["rows"][first:last], table["numeric"])
        if last >= len(table["rows"]):
            notes = latex_text(" ".join(table["notes"]))
            lines.append(rf"\par\smallskip{{\footnotesize {notes}\par}}")
        lines.append(r"\end{table}")
    return "\n".join(lines) + "\n"


def _tabular(header: list[str], rows: list[list[str]], numeric: list[bool]) -> list[str]:
    """The lines of a tabular, which is shrunk if it is wider than the page."""
    alignment = "".join("r" if is_numeric else "l" for is_numeric in numeric)
    return [
        r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        rf"\begin{{tabular}}{{{alignment}}}\toprule",
        _latex_row(header, numeric) + r" \midrule",
        *(_latex_row(row, numeric) for row in rows),
        r"\bottomrule\end{tabular}}",
    ]


def _latex_row(cells: list[str], numeric: list[bool]) -> str:
    texts = []
    for cell, is_numeric in zip(cells, numeric, strict=True):
        text = latex_text(cell)
        if is_numeric and text.startswith("-"):
            text = "$-$" + text.removeprefix("-")  # a minus sign, not a hyphen
        texts.append(text)
    return " & ".join(texts) + r" \\"
