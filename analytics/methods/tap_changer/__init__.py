"""Dissolved gases in an on-load tap changer, judged by its kind."""

from analytics.methods.tap_changer.gases import (
    TapLimits,
    coking_ratio,
    judge_gases,
    may_be_leak,
    rules_for,
)

__all__ = ["TapLimits", "coking_ratio", "judge_gases", "may_be_leak", "rules_for"]
