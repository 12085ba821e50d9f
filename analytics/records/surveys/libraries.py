"""Tells a damaged file from a failure of the library that reads it."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from analytics.errors import UserError


@contextmanager
def decoding(library: str, damage: str) -> Iterator[None]:
    """Raises UserError with `damage`, unless the library itself is missing, changed or starved."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about chunks of metadata, or the library's future
            yield
    except Exception as error:  # A damaged file fails in many ways, and pyuff wraps every one.
        cause: BaseException = error
        while cause.__context__ is not None:
            cause = cause.__context__
        if isinstance(cause, MemoryError):
            raise cause from None
        if isinstance(cause, ImportError | AttributeError | Warning):
            raise UserError(
                f"the library {library} failed ({cause}), which is no fault of the file. "
                "Install Trafoscope again in a fresh environment."
            ) from error
        raise UserError(damage) from None
