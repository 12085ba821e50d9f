"""Sums of money in words, each with its currency and whose costs it rests on."""

from dataclasses import dataclass

from analytics.fleet.core.wording import number
from analytics.fleet.planning.settings import PlanSettings

POUNDS = ("GBP", "£")


@dataclass(frozen=True)
class Money:
    """`mark` is empty once the costs are the user's own."""

    currency: str
    mark: str = ""

    @property
    def label(self) -> str:
        """For the head of a column or an axis, such as "EUR, example costs"."""
        return ", ".join(filter(None, [self.currency, self.mark]))

    def __call__(self, amount: float) -> str:
        """To three figures, which is more than the assumptions deserve."""
        size = float(f"{amount:.3g}")
        words = number(size)
        for step, word in ((1e6, "million"), (1e9, "billion")):
            words = f"{number(size / step)} {word}" if abs(size) >= step else words
        return " ".join(filter(None, [words, self.currency, self.mark and f"({self.mark})"]))


def priced_by(settings: PlanSettings, *fields: str) -> Money:
    """For sums that rest on these settings."""
    own = settings.model_dump(include=set(fields), exclude_defaults=True)
    mark = "example costs" if len(fields) > 1 else "example"
    mark = "" if len(own) == len(fields) else f"partly {mark}" if own else mark
    return Money(settings.currency, mark)
