import argparse
import os
import platform
import sys

# Before any numerical library loads: one thread each, for us and for the peers.
for library in ("OPENBLAS", "OMP", "MKL", "NUMBA", "RAYON"):
    os.environ[f"{library}_NUM_THREADS"] = "1"


def main() -> int:
    from benchmarks import identification, peers, priors, races, scaling

    parser = argparse.ArgumentParser(prog="./run benchmark", description="Prints Markdown tables.")
    known = peers.RACES | priors.RACES | identification.RACES
    alone = {"paper_sizes": peers.paper_sizes, "scaling": scaling.report}
    names = [*known, *alone]
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(names)}")
    parts = parser.parse_args().parts or names
    if unknown := set(parts) - set(names):
        parser.error(f"there is no part {', '.join(unknown)}")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    agreed = True
    if chosen := [known[part] for part in parts if part in known]:
        agreed = races.report(chosen)
    for name, report in alone.items():
        if name in parts:
            report()
    return 0 if agreed else 1


if __name__ == "__main__":
    sys.exit(main())
