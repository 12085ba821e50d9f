"""Trafoscope for notebooks and scripts: the dashboard's readers, methods and plots, on DataFrames.

>>> import trafoscope as ts
>>> oil = ts.read("lab.xlsx")  # doctest: +SKIP
>>> ts.assess(oil, as_of="2026-01-01")  # doctest: +SKIP
"""

from trafoscope._frames import assess, diagnose, plot, read
from trafoscope._plots import plots
from trafoscope._stored import Fleet, open

__all__ = ["Fleet", "assess", "diagnose", "open", "plot", "plots", "read"]
