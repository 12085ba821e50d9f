"""A view reads its tables as they are needed, so an import or an undo can come between them."""

from analytics.fleet.verdict import assessment_of
from tests.alarm_support import ARCING, CLEAN, monitor, sample
from tests.support import add_every_kind


def verdicts(view):
    return assessment_of(view).units["verdict"].to_dict()


def test_a_unit_that_arrives_after_the_register_was_read_changes_no_other(workspace):
    sample(workspace, "Known", 9, CLEAN)
    view = workspace.view()
    assert list(view.units) == ["Known"]
    add_every_kind(workspace, ["New"])
    monitor(workspace, "Watched", 20, gases=ARCING)
    assert verdicts(view) == {"Known": "Normal"}
    later = verdicts(workspace.view())
    assert later == {"New": "Act now", "Watched": "Investigate", "Known": "Normal"}


def test_nor_does_one_that_leaves_before_it_is_read(workspace):
    sample(workspace, "Known", 9, CLEAN)
    imported = sample(workspace, "Gone", 9, ARCING)
    view = workspace.view()
    assert len(view.snapshot.table("oil")) == 2
    workspace.store.undo(imported.id, who="test")
    assert verdicts(view) == verdicts(workspace.view()) == {"Known": "Normal"}
