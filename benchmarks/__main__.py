"""Run the benchmarks that are named, or all of them. Fail if a peer disagrees with us."""

import argparse
import os
import platform
import sys

# Before any numerical library loads: one thread each, for us and for the peers.
for library in ("OPENBLAS", "OMP", "MKL", "NUMBA", "RAYON"):
    os.environ[f"{library}_NUM_THREADS"] = "1"


def main() -> int:
    from benchmarks import (
        bootstrap,
        conditional,
        dsge_answer,
        dsge_var,
        em,
        favar_answer,
        hierarchical,
        identification,
        paper_sizes,
        posteriors,
        races,
        scaling,
        sign_restrictions,
    )

    rates = (
        sign_restrictions.RACES
        | posteriors.RACES
        | em.RACES
        | dsge_var.RACES
        | bootstrap.RACES
        | hierarchical.RACES
        | conditional.RACES
        | identification.RACES
    )
    answers = dsge_answer.ANSWERS | favar_answer.ANSWERS
    without_peer = {"paper_sizes": paper_sizes.report, "scaling": scaling.report}
    parts = _chosen_parts([*rates, *answers, *without_peer])

    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    agreements = []
    if chosen_rates := [rates[part] for part in parts if part in rates]:
        agreements.append(races.report_rates(chosen_rates))
    if chosen_answers := [answers[part] for part in parts if part in answers]:
        agreements.append(races.report_answers(chosen_answers))
    for name, report in without_peer.items():
        if name in parts:
            report()
    return 0 if all(agreements) else 1


def _chosen_parts(names: list[str]) -> list[str]:
    parser = argparse.ArgumentParser(prog="./run benchmark", description="Prints Markdown tables.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(names)}")
    parts = parser.parse_args().parts or names
    unknown = [part for part in parts if part not in names]
    if unknown:
        parser.error(f"there is no part {', '.join(unknown)}")
    return parts


if __name__ == "__main__":
    sys.exit(main())
