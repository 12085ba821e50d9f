"""The public data sets are not in the repository, so a validation is given their path."""

import argparse
from pathlib import Path


def data_path(what: str, *, required: bool = True) -> Path | None:
    parser = argparse.ArgumentParser()
    parser.add_argument("path", type=Path, nargs=None if required else "?", help=what)
    path = parser.parse_args().path
    if path is not None and not path.exists():
        parser.error(f"{path} does not exist")
    return path
