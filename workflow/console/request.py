"""What the command line asks for, as far as the console needs to know."""

import argparse
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from macrorep.errors import InputError
from replikit import ROOT
from replikit.paper import load_yaml

# The flags of a plain build, by their number of values as argparse writes it. With any other flag,
# such as --dry-run or --verbose, Snakemake speaks for itself.
_BUILDING_FLAGS = {
    "?": ["--cores", "-c", "--jobs", "-j"],
    "*": ["--default-resources", "--set-resources", "--resources", "--forcerun", "-R"],
    None: ["--profile", "--executor", "--slurm-status-command", "--latency-wait"],
}
_SWITCHES = ["--force", "-f", "--forceall", "-F", "--keep-going", "-k"]


@dataclass(frozen=True)
class Request:
    targets: list[str]
    dataset: str
    directory: Path


def understand(arguments: list[str]) -> Request | None:
    """None unless this is a plain request to build."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False, exit_on_error=False)
    parser.add_argument("targets", nargs="*")
    parser.add_argument("--config", "-C", nargs="*", default=[])
    parser.add_argument("--configfile", "--configfiles", nargs="+", type=Path, default=[])
    parser.add_argument("--directory", "-d", type=Path, default=Path())
    for count, flags in _BUILDING_FLAGS.items():
        for flag in flags:
            parser.add_argument(flag, nargs=count)
    for flag in _SWITCHES:
        parser.add_argument(flag, action="store_true")
    try:
        options, unknown = parser.parse_known_intermixed_args(arguments)
    except argparse.ArgumentError:
        return None
    if unknown:
        return None
    dataset = _dataset(options.configfile, options.config)
    return Request(options.targets, dataset, options.directory.resolve())


def _dataset(files: list[Path], assignments: list[str]) -> str:
    """The setting `dataset`, as Snakemake will work it out: later sources override earlier ones."""
    settings: dict[str, Any] = {}
    for path in [ROOT / "workflow" / "config.yaml", *files]:
        if not path.is_file():
            raise InputError(f"--configfile: there is no file {path.resolve()}")
        content = load_yaml(path)
        if isinstance(content, dict):
            settings |= content
    for assignment in assignments:
        key, _, value = assignment.partition("=")
        settings[key] = value
    return settings["dataset"]
