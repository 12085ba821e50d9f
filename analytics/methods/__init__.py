"""Pure maths: no files, no store.

Each subpackage lists in `__all__` what it offers. Where a method takes readings, NaN means not
measured, headers may be in any letter case, and a ValueError names the column that is lacking or
that holds an impossible value.
"""
