"""Where the links to tabs of earlier releases lead.

A tab that is a detail of another (`Tab.more`) keeps its key, and needs no line here.
"""

from dataclasses import replace

from components.context import Context

OLD_TABS: dict[tuple[str, str], dict[str, str]] = {
    ("/", "overdue"): {"tab": "units", "work": "test-overdue"},
}
"""By route and old key, the parameters that show the same content."""


def followed(ctx: Context) -> Context:
    changes = OLD_TABS.get((ctx.path, ctx.params.get("tab", "")))
    return replace(ctx, params=ctx.params | changes) if changes else ctx
