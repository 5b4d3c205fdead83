"""From a file to a grid of cells. A format is known by its content, as names often mislead."""

from pathlib import Path

from macrorep.errors import InputError
from macrorep.reader._formats import matlab, r, stata, text, workbooks
from macrorep.reader._formats.unpacking import unpacked
from macrorep.reader._grid import Grid, load_bytes
from macrorep.reader._request import Request

_EVIEWS = (b"New MicroTSP Workfile", b"EViews File")


def open_grid(path: Path, request: Request) -> Grid:
    content = load_bytes(path)
    suffix = path.suffix.lower()
    if content.startswith(_EVIEWS) or suffix in (".wf1", ".wf2"):
        raise InputError(
            "this is an EViews workfile, which is not read: export it in EViews, with File > "
            "Save As and the type Excel or text"
        )
    if suffix == ".m" and b"=" in content:
        raise InputError("this is a MATLAB script: run it, then save('data.mat', '-v7')")
    content = unpacked(content)
    if workbooks.is_workbook(content):
        return workbooks.read_workbook(content, request.sheet)
    if stata.is_stata(content):
        return stata.read_stata(content)
    if matlab.is_matlab(content, suffix):
        return matlab.read_matlab(content, request)
    if r.is_r(content):
        return r.read_r(content, request)
    return text.read_text(content, request)
