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
    return {
        "header": [label(column) for column in flat],
        "numeric": [dtype.kind in "if" for dtype in flat.dtypes],
        "rows": [
            [cell(value, column) for column, value in row.items()]
            for row in flat.to_dict("records")
        ],
    }


def as_latex(title: str, table: dict[str, Any]) -> str:
    """Needs booktabs and graphicx. Each page's worth of rows is shrunk to the line if too wide."""

    def line(cells: list[str]) -> str:
        pairs = zip(map(latex_text, cells), table["numeric"], strict=True)
        texts = [
            f"$-${text[1:]}" if numeric and text[:1] == "-" else text for text, numeric in pairs
        ]
        return " & ".join(texts) + r" \\"

    columns = "".join("r" if numeric else "l" for numeric in table["numeric"])
    parts = []
    for first in range(0, len(table["rows"]), _ROWS_A_PAGE):
        parts += [
            r"\begin{table}[htbp]\small",
            rf"\textbf{{{latex_text(title)}{' (continued)' * bool(first)}}}\par\smallskip",
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            rf"\begin{{tabular}}{{{columns}}}\toprule",
            line(table["header"]) + r" \midrule",
            *map(line, table["rows"][first : first + _ROWS_A_PAGE]),
            r"\bottomrule\end{tabular}}",
            r"\end{table}",
        ]
    notes = rf"\par\smallskip{{\footnotesize {latex_text(' '.join(table['notes']))}\par}}"
    return "\n".join([*parts[:-1], notes, parts[-1], ""])
