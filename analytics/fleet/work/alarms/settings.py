"""What raises an alarm, and the hysteresis that stops chatter."""

from typing import Literal

from pydantic import Field

from analytics.fleet.core.settings import Section


class AlarmSettings(Section):
    key = "alarms"
    title = "Alarms"

    lowest_verdict: Literal["Watch", "Investigate", "Act now"] = Field(
        "Investigate", title="Lowest verdict that raises an alarm"
    )
    quiet_hours: float = Field(
        24,
        gt=0,
        le=8760,
        title="A monitor is quiet after, hours",
        description="Or after three of its usual intervals, if that is longer. Ours.",
    )
    off_delay_days: float = Field(
        7,
        ge=0,
        le=365,
        title="Off-delay for units with a monitor, days",
        description="Their readings must stay better this long before an alarm clears. Ours.",
    )
    repeat_days: float = Field(
        30,
        ge=0,
        le=365,
        title="A return counts as the same alarm within, days",
        description="It is listed again but not announced again. Never for Act now or sudden "
        "gassing. Ours.",
    )
