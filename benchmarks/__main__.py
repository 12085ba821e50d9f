"""`make bench`: the speed budgets as a Markdown table. Arguments name modules of `speed`."""

import importlib
import os
import pkgutil
import platform
import sys

from analytics.fleet.core.wording import number
from benchmarks import speed


def main(names: list[str]) -> int:
    known = [info.name for info in pkgutil.iter_modules(speed.__path__) if info.name[0] != "_"]
    if unknown := set(names) - set(known):
        sys.exit(f"Unknown: {', '.join(sorted(unknown))}. The benchmarks are: {', '.join(known)}.")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
    print("| Work | Measured | Budget | Note |\n|---|---|---|---|", flush=True)
    missed = 0
    for name in names or known:
        module = importlib.import_module(f"benchmarks.speed.{name}")
        for found in module.measure() if hasattr(module, "measure") else ():
            missed += not found.holds
            sign = "≥" if found.at_least else "≤"
            budget = "" if found.budget is None else f"{sign} {number(found.budget)} {found.unit}"
            budget += "" if found.holds else " **missed**"
            value = f"{number(found.value, 3)} {found.unit}"
            print(f"| {found.work} | {value} | {budget} | {found.note} |", flush=True)
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
