"""Fails when mypy sees `Any`, and so checks nothing, in too many of the source's expressions."""

import sys
from pathlib import Path

LIMIT_PERCENT = 5


def main(report: Path) -> int:
    """`report` is the any-exprs.txt of `mypy --any-exprs-report`, whose last line is the total."""
    _, unchecked, expressions, _ = report.read_text().splitlines()[-1].split()
    percent = 100 * int(unchecked) / int(expressions)
    print(f"Any in {percent:.1f} % of expressions; must be under {LIMIT_PERCENT} %. See {report}.")
    return int(percent >= LIMIT_PERCENT)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
