"""What the user has said about a file."""

from dataclasses import dataclass

from macrorep._checks import require_names
from macrorep.errors import InputError
from macrorep.reader._calendar import FREQUENCIES


@dataclass(frozen=True)
class Request:
    """The arguments of `read_table` that bear on reading, with `tidy` applied to the text."""

    columns: list[str] | None
    sheet: str | None
    encoding: str | None
    separator: str | None
    decimal: str | None
    frequency: str | None
    header: int | None
    start: str | None
    missing: list[str]

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"--decimal must be '.' or ',', not {self.decimal!r}")
        if self.frequency is not None:
            require_names([self.frequency], FREQUENCIES, "--frequency")

    @property
    def per_year(self) -> int | None:
        """The number of periods a year that `frequency` asks for."""
        return None if self.frequency is None else FREQUENCIES[self.frequency]
