"""The public data sets are not in the repository, so a validation is given their name or path."""

import argparse
import os
import sys
from pathlib import Path


def data_set(name: str) -> Path:
    """The path as given if it exists, else that name in the folder TRAFOSCOPE_TEST_DATA."""
    for path in (Path(name), Path(os.environ.get("TRAFOSCOPE_TEST_DATA", ""), name)):
        if path.exists():
            return path
    sys.exit(f"{name} is neither here nor in the folder that TRAFOSCOPE_TEST_DATA names.")


def data_path(what: str, *, required: bool = True) -> Path | None:
    parser = argparse.ArgumentParser()
    parser.add_argument("path", type=data_set, nargs=None if required else "?", help=what)
    return parser.parse_args().path
