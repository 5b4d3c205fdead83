"""The project's source files that a module imports, directly or not."""

import re
from functools import cache
from pathlib import Path

import macrorep
from replikit import ROOT

_HOMES = {
    "macrorep": Path(macrorep.__file__).parents[1],
    "replikit": ROOT / "shared",
    "workflow": ROOT,
    "data": ROOT,
    "replications": ROOT,
}
# Parsing every file would slow a build that has nothing to do, and a name too many is harmless.
_IMPORT = re.compile(r"^ *(?:from ([\w.]+) )?import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def _file(module: str) -> Path | None:
    """None unless the name is that of one of the project's modules."""
    package, *inside = module.split(".")
    if package not in _HOMES:
        return None
    stem = _HOMES[package].joinpath(package, *inside)
    for path in (stem / "__init__.py", stem.with_suffix(".py")):
        if path.is_file():
            return path
    return None


@cache
def _imported(path: Path) -> list[str]:
    """Every dotted name in an import statement, those inside functions too."""
    return [
        f"{module}.{name}".lstrip(".")
        for module, names in _IMPORT.findall(path.read_text(encoding="utf-8"))
        for name in re.findall(r"[\w.]+", names)
    ]


@cache
def source_files(*modules: str) -> list[Path]:
    """Those that a job loads in order to run these modules."""
    pending = ["workflow.steps.__main__", *modules]
    seen: set[str] = set()
    files = []
    while pending:
        module = pending.pop()
        if not module or module in seen:
            continue
        seen.add(module)
        parent, _, _ = module.rpartition(".")
        pending.append(parent)
        path = _file(module)
        if path is not None:
            files.append(path)
            pending += _imported(path)
    return sorted(files)
