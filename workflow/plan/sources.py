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
    parts = module.split(".")
    if parts[0] not in _HOMES:
        return None
    stem = _HOMES[parts[0]].joinpath(*parts)
    return next(
        (path for path in (stem / "__init__.py", stem.with_suffix(".py")) if path.is_file()), None
    )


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
    seen, pending = set(), ["workflow.steps.__main__", *modules]
    while pending:
        module = pending.pop()
        if module and module not in seen:
            seen.add(module)
            path = _file(module)
            pending += [module.rpartition(".")[0], *(_imported(path) if path else [])]
    return sorted(filter(None, map(_file, seen)))
