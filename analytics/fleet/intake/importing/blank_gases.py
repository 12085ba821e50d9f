"""Propose, at import, what a fleet's blank gases mean."""

from dataclasses import dataclass

import pandas as pd

from analytics.errors import UserError
from analytics.fleet.core import settings
from analytics.fleet.core.blanks import BlankSettings, looks_not_detected
from analytics.records.delivery import Delivery, Document
from analytics.records.store import Store
from analytics.records.tables import FAULT_GASES

KEY = "blanks"
NOT_DETECTED, NOT_MEASURED = "not detected", "not measured"
MEANINGS = {NOT_DETECTED: "Not detected", NOT_MEASURED: "Not measured"}

_SEEN = "Fault gases are often blank beside reported ones, and almost never 0 or “<”"
_WHERE = f"under Settings, “{BlankSettings.title}”"


@dataclass(frozen=True)
class Blanks:
    """`meaning` is empty where the import leaves the fleet's setting alone."""

    meaning: str = ""
    note: str = ""

    def documents(self) -> list[Document]:
        """Stored with the import, so that undoing it undoes the setting too."""
        body = {"meaning": self.meaning}
        return [Document(settings.KIND, BlankSettings.key, body)] if self.meaning else []


def propose(store: Store, fleet: str, delivery: Delivery, answer: str | None) -> Blanks:
    """The user's answer, or else a proposal for a fleet whose setting nobody has chosen."""
    if answer and answer not in MEANINGS:
        raise UserError(f"“{answer}” is no answer to {KEY}; give one of {', '.join(MEANINGS)}.")
    if answer:
        return Blanks(answer, f"In “{fleet}”, a blank gas means “{answer}”, as you chose.")
    frames = [b.rows for b in delivery.batches if b.table == "oil" and "source" in b.rows]
    labs = [rows[rows["source"] != "monitor"] for rows in frames]
    if not any(len(rows) for rows in labs):
        return Blanks()
    samples = pd.concat(labs, ignore_index=True)
    saved, revision = settings.load(store, fleet, BlankSettings)
    if not looks_not_detected(samples):
        return Blanks(note=_other_habit(samples, fleet) if saved.meaning == NOT_DETECTED else "")
    if revision:
        return Blanks()
    if _agrees(store, fleet, samples):
        return Blanks(
            NOT_DETECTED,
            f"{_SEEN}. So in “{fleet}” a blank gas is taken as “{NOT_DETECTED}”; it is still "
            f"stored as a blank. If the laboratory did not measure them, change this {_WHERE}.",
        )
    return Blanks(note=f"{_SEEN}. If a blank means “{NOT_DETECTED}”, say so {_WHERE}.")


def _agrees(store: Store, fleet: str, samples: pd.DataFrame) -> bool:
    """Whether the samples join this fleet, and what it holds already shows the same habit."""
    own = {info.name for info in store.fleets() if info.kind == "user"}
    homes = set(store.register(units=samples["transformer"].unique())["fleet"]) & own
    if homes - {fleet}:
        return False
    stored = store.read("oil", fleet=fleet, source="lab") if fleet in own else samples[:0]
    return stored.empty or looks_not_detected(pd.concat([stored, samples], ignore_index=True))


def _other_habit(samples: pd.DataFrame, fleet: str) -> str:
    gases = samples.reindex(columns=list(FAULT_GASES)).dropna(how="all")
    if not (gases.isna().to_numpy().any() and (gases == 0).to_numpy().any()):
        return ""
    return (
        f"In “{fleet}” a blank gas means “{NOT_DETECTED}”, but these samples have zeros as well "
        f"as blanks. If they are from another laboratory, give them a fleet of their own."
    )
