"""Naming series by columns of labels, such as a country and an indicator.

`labels` gives, for each such column, its text in each row.
"""


def telling_apart(labels: dict[int, list[str]]) -> list[int]:
    """A few of the columns that tell the rows apart as well as all of them together do.

    One column with no empty cell is best. Otherwise the later columns are dropped first.
    """
    chosen = [column for column in labels if _distinct_rows(labels, [column]) > 1]
    most = _distinct_rows(labels, chosen)
    for column in chosen:
        if _distinct_rows(labels, [column]) == most and all(labels[column]):
            return [column]
    for column in reversed(chosen):
        without = [other for other in chosen if other != column]
        if _distinct_rows(labels, without) == most:
            chosen = without
    return chosen


def joined_names(labels: dict[int, list[str]], columns: list[int]) -> list[str]:
    """For each row, its texts in these columns, as in "Iran, Inflation"."""
    return [", ".join(filter(None, row)) for row in label_rows(labels, columns)]


def label_rows(labels: dict[int, list[str]], columns: list[int]) -> list[tuple[str, ...]]:
    texts = [labels[column] for column in columns]
    return list(zip(*texts, strict=True))


def _distinct_rows(labels: dict[int, list[str]], columns: list[int]) -> int:
    return len(set(label_rows(labels, columns))) if columns else 1
