"""Controls to assign, accept and close work, for any page. The Work page registers them."""

from components.work import fields
from components.work.answering import register
from components.work.marks import action_state, flag, work_mark
from components.work.selection import pick, pick_all, pick_col, selection_bar
from components.work.unit import acceptance_form, action_form, unit_controls

__all__ = [
    "acceptance_form",
    "action_form",
    "action_state",
    "fields",
    "flag",
    "pick",
    "pick_all",
    "pick_col",
    "register",
    "selection_bar",
    "unit_controls",
    "work_mark",
]
