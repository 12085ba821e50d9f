"""A stable hash of a model's input data and settings."""

import dataclasses
import hashlib
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd
from pydantic import BaseModel


def fingerprint(*inputs: object) -> str:
    """The same for equal inputs in every process; frames count by content, not by index."""
    digest = hashlib.sha256()
    for part in _parts(inputs):
        digest.update(len(part).to_bytes(8) + part)
    return digest.hexdigest()


def _parts(value: object) -> Iterator[bytes]:
    if isinstance(value, pd.DataFrame | pd.Series):
        frame = pd.DataFrame(value)
        yield repr(list(frame.columns)).encode()
        yield pd.util.hash_pandas_object(frame, index=False).to_numpy().tobytes()
    elif isinstance(value, np.ndarray) and value.dtype != object:
        yield f"{value.dtype}{value.shape}".encode()
        yield value.tobytes()
    elif isinstance(value, BaseModel):
        yield value.model_dump_json().encode()
    elif dataclasses.is_dataclass(value) and not isinstance(value, type):
        yield from _parts({f.name: getattr(value, f.name) for f in dataclasses.fields(value)})
    elif isinstance(value, Mapping):
        yield from _parts(sorted(value.items(), key=lambda item: str(item[0])))
    elif isinstance(value, list | tuple | np.ndarray | pd.Index):
        yield b"[%d" % len(value)
        for item in value:
            yield from _parts(item)
    elif isinstance(value, np.generic):
        yield repr(value.item()).encode()
    elif value is None or isinstance(value, str | bytes | int | float | pd.Timestamp):
        yield repr(value).encode()
    else:
        raise TypeError(f"{type(value).__name__} has no stable fingerprint")
