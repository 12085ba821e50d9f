"""Corrections that are remembered for later files with the same headers."""

from collections.abc import Iterable

from analytics.records.delivery import Document
from analytics.records.readers.part import Part
from analytics.records.store import Store

_KIND = "mapping"
# The order of dates and the decimal mark belong to the computer that saved a file, not to its
# headers, so they are decided afresh each time.
_KEPT = (
    "column:",
    "unit:",
    "value:",
    "table",
    "value_column",
    "prefix",
    "names",
    "source",
    "gases",
)


def recall(store: Store, signature: str) -> dict[str, str]:
    document = store.document(_KIND, signature)
    return dict(document.body["answers"]) if document else {}


def remember(store: Store, parts: Iterable[Part], who: str) -> None:
    for part in {part.signature: part for part in parts if part.batches}.values():
        kept = {key: value for key, value in part.answers.items() if _is_kept(key, value, part)}
        known = recall(store, part.signature)
        # An export has the same headers whatever it holds, so it teaches nothing.
        answers = known | ({} if part.is_export else part.learned)
        given = {key.casefold() for key in kept}
        answers = {k: v for k, v in answers.items() if k.casefold() not in given} | kept
        answers = {key: value for key, value in answers.items() if part.answers.get(key) != ""}
        if answers != known:
            body = {"file": part.file, "answers": answers}
            store.put_document(Document(_KIND, part.signature, body), who=who)


def forget(store: Store, signature: str, who: str) -> None:
    store.delete_document(_KIND, signature, who=who)


def _is_kept(key: str, value: str, part: Part) -> bool:
    kind, _, header = key.partition(":")
    if not value or "::" in key or not key.startswith(_KEPT):
        return False
    return header in part.uses if kind in ("column", "unit") else True
