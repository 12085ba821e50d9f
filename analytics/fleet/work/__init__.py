"""What people do about a verdict."""

from typing import TYPE_CHECKING

from analytics import late

if TYPE_CHECKING:
    from analytics.fleet.work import alarms
    from analytics.fleet.work.acceptances import (
        ACCEPTANCE_KEYS,
        accept,
        end_acceptance,
        list_acceptances,
        shown_mark,
        suggested_review,
        why_not_acceptable,
    )
    from analytics.fleet.work.actions import (
        ACTION_KEYS,
        ACTION_STATES,
        AWAITING,
        DONE,
        OPEN,
        REVIEW,
        add_action,
        assign,
        has_action,
        is_mine,
        known_owners,
        list_actions,
        suggested_due,
        update_action,
    )
    from analytics.fleet.work.entries import LONGEST_NAME, LONGEST_TEXT, plain_records
    from analytics.fleet.work.filtering import (
        FILTER_KEYS,
        VERDICT_CHOICES,
        WORK_CHOICES,
        Filter,
        spelt,
    )
    from analytics.fleet.work.sampling import (
        DUE_KEYS,
        MOST_DAYS,
        USUAL_DAYS,
        laboratory_file,
        sampling_list,
    )
    from analytics.fleet.work.selection import PLACES, move, retire
    from analytics.fleet.work.standing import (
        UNIT_KEYS,
        UNIT_TYPES,
        records_with_work,
        short_list,
        unit_records,
        units_with_work,
        work_of,
        work_words,
    )
else:
    __getattr__ = late.names_of(__name__)

__all__ = [
    "ACCEPTANCE_KEYS",
    "ACTION_KEYS",
    "ACTION_STATES",
    "AWAITING",
    "DONE",
    "DUE_KEYS",
    "FILTER_KEYS",
    "LONGEST_NAME",
    "LONGEST_TEXT",
    "MOST_DAYS",
    "OPEN",
    "PLACES",
    "REVIEW",
    "UNIT_KEYS",
    "UNIT_TYPES",
    "USUAL_DAYS",
    "VERDICT_CHOICES",
    "WORK_CHOICES",
    "Filter",
    "accept",
    "add_action",
    "alarms",
    "assign",
    "end_acceptance",
    "has_action",
    "is_mine",
    "known_owners",
    "laboratory_file",
    "list_acceptances",
    "list_actions",
    "move",
    "plain_records",
    "records_with_work",
    "retire",
    "sampling_list",
    "short_list",
    "shown_mark",
    "spelt",
    "suggested_due",
    "suggested_review",
    "unit_records",
    "units_with_work",
    "update_action",
    "why_not_acceptable",
    "work_of",
    "work_words",
]
