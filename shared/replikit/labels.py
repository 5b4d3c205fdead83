"""Names in code, as a reader would write them."""

from collections.abc import Iterable

ADDED = "Added"
_CAPITALISED = (
    "ADF AIC AICc BIC BVAR CPI DSGE EM ESS FAVAR GDP HP HQ IC1 IC2 IC3 IMF M1 M2 OLS PP RMSE SSVS "
    "PWT US VAR Dynare Laplace Minnesota Wishart"
)
_SPELLINGS = {word.lower(): word for word in _CAPITALISED.split()} | {"sd": "s.d."}
_PHRASES = {"DSGE VAR": "DSGE-VAR", "SSVS Wishart": "SSVS-Wishart", "r hat": "R-hat"}


def words(name: object) -> str:
    """Write real_gdp as "real GDP"."""
    text = " ".join(_SPELLINGS.get(part, part) for part in str(name).split("_"))
    for phrase, spelling in _PHRASES.items():
        text = text.replace(phrase, spelling)
    return text


def listing(phrases: Iterable[str]) -> str:
    """Write one or more phrases as "a, b and c"."""
    *others, last = phrases
    return f"{', '.join(others)} and {last}" if others else last


def exhibit_label(name: str) -> str:
    """Write table_1 as "Table 1", and an exhibit that the paper lacks as "Added"."""
    kind, _, number = name.partition("_")
    return f"{kind.title()} {number}" if number.isdigit() else ADDED
