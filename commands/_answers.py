"""The options that answer what a file leaves open, for every command that reads one."""

import functools
from collections.abc import Callable
from typing import Any

import click

from analytics.fleet.intake.importing import NeedsAnswerError, Question


def answer_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Passes `answers`, and turns an open question into a message that says how to answer it."""

    @click.option(
        "--day-first/--month-first",
        default=None,
        help="How to read dates such as 03/04/2025 where the file does not show it.",
    )
    @click.option(
        "--answer",
        "pairs",
        multiple=True,
        metavar="KEY=VALUE",
        help='Answer a question or correct a column, such as "unit:Furan=ppm" or '
        '"column:Gas 3=c2h2". May be repeated.',
    )
    @functools.wraps(command)
    def wrapped(*args: Any, day_first: bool | None, pairs: tuple[str, ...], **options: Any) -> Any:
        answers = {} if day_first is None else {"date_order": "day" if day_first else "month"}
        for pair in pairs:
            key, mark, value = pair.rpartition("=")
            if not (key and mark):
                raise click.BadParameter(f"“{pair}” is not KEY=VALUE.", param_hint="--answer")
            answers[key.strip()] = value.strip()
        try:
            return command(*args, answers=answers, **options)
        except NeedsAnswerError as error:
            raise click.ClickException("\n".join(map(_with_how, error.questions))) from None

    return wrapped


def _with_how(question: Question) -> str:
    if question.flags:
        return f"{question.in_full} Give {question.flags}."
    options = [
        f'\n  --answer "{question.key}={value}"' + (f"  ({label})" if label != value else "")
        for value, label in (question.choices or {"…": "…"}).items()
    ]
    return f"{question.in_full} Give{' one of' if len(options) > 1 else ''}:{''.join(options)}"
