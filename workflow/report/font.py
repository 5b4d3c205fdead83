"""Matplotlib's own font, in a form that is quick to embed in a PDF file.

Each PDF file gets a subset of the font. Nearly all the time for that goes on tables of ligatures,
accents and mathematics that our figures do not need. The letters and their kerning are kept.
"""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import matplotlib as mpl
from fontTools.ttLib import TTFont
from matplotlib.font_manager import findfont, fontManager

_FAMILY = "DejaVu Sans"
_SLOW_TABLES = {"GDEF", "GPOS", "GSUB", "MATH"}


@contextmanager
def lean_font() -> Iterator[None]:
    """Figures must be both drawn and saved inside this context."""
    regular = Path(findfont(_FAMILY)).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        lean = Path(scratch, regular.name)
        _copy_without_slow_tables(regular, lean)
        # Matplotlib remembers the file of each family, so a new file needs a new family.
        family = Path(scratch).name
        faces = [face for face in fontManager.ttflist if face.name == _FAMILY]
        for face in faces:
            # The bold and the italic faces are used as they are.
            file = str(lean) if Path(face.fname).resolve() == regular else face.fname
            fontManager.ttflist.append(replace(face, name=family, fname=file))
        settings: Any = {"font.family": family}
        try:
            with mpl.rc_context(settings):
                yield
        finally:
            fontManager.ttflist = [face for face in fontManager.ttflist if face.name != family]


def _copy_without_slow_tables(source: Path, copy: Path) -> None:
    with TTFont(source, recalcTimestamp=False, recalcBBoxes=False) as font:
        for table in _SLOW_TABLES.intersection(font.keys()):
            del font[table]
        # The font maps characters to glyphs in five ways, and one of them covers all Unicode.
        font["cmap"].tables = [font["cmap"].getcmap(platformID=3, platEncID=10)]
        font.save(copy)
