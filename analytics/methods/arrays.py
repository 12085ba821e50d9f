"""The types that every method's signatures share."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.integer[Any]]
Complexes = NDArray[np.complex128]
Flags = NDArray[np.bool_]
Labels = NDArray[Any]

Progress = Callable[[float], object]
"""Told the share of the work that is done. It may raise to stop the work."""
