"""Links that people saved from the first release still lead to their content."""

import shutil

import pytest

from app import create_app
from tests.support import Drawn

# Each tab of 8e57355, and the plots that it drew for the demo.
RELEASED = """
    /?tab=units
    /?tab=changes
    /alarms?tab=current
    /alarms?tab=history
    /alarms?tab=webhook
    /planning?tab=ranking  ranking
    /planning?tab=plan  plan-cost plan-failures
    /dga?tab=overview  duval-triangle gas-trends
    /dga?tab=diagnosis  doernenburg duval-triangle key-gas
    /dga?tab=status  gas-status
    /dga?tab=trends  gas-rates gas-trends
    /dga?tab=readings
    /dga?tab=fleet  duval-fleet
    /vibration?tab=map  vibration-map
    /vibration?tab=life  vibration-life vibration-trend
    /vibration?tab=spectrum  vibration-sensors vibration-spectrum
    /vibration?tab=model  vibration-bootstrap vibration-rms vibration-rmsd vibration-simulated
    /health?tab=index  health-history health-losses
    /health?tab=paper  paper-history
    /health?tab=curve  markov-curve
    /health?tab=outlook  health-chances health-outlook
    /health?tab=model  health-shares markov-backtest markov-shares
    /short-circuit?tab=risk  risk-map risk-surface s-memberships survival-curve
    /short-circuit?tab=network  one-line-diagram
    /short-circuit?tab=currents  fault-convergence fault-density
    /short-circuit?tab=rules  dp-sets risk-sets s-memberships s-regions
    /short-circuit?tab=surfaces  risk-profiles risk-surface
    /short-circuit?tab=outlook  dp-outlook risk-outlook
    /short-circuit?tab=fleet
    /reliability?tab=failure  failure-probability
    /reliability?tab=failure-model  failure-membership failure-weights gas-distribution
    /reliability?tab=classifiers  confusion-matrix
    /reliability?tab=life  life-curve
    /reliability?tab=life-fit  life-fit life-prior
    /reliability?tab=paper  load-effect load-record paper-ageing
    /reliability?tab=gas-rate  gas-calibration gas-hazard gas-survival
    /reliability?tab=gas-shape  gas-shape
    /data?tab=import
    /data?tab=history
    /data?tab=export
    /data?tab=sample
    /data?tab=records
    /data?tab=register
    /data?tab=events
    /data?tab=merge
    /data?tab=log
    /data?tab=watched
    /settings?tab=limits
    /settings?tab=access
"""


@pytest.fixture(scope="module")
def app(tmp_path_factory, demo_store_file):
    made = create_app(shutil.copy(demo_store_file, tmp_path_factory.mktemp("links") / "s.db"))
    made.server.extensions["workspace"].background = False
    yield made
    made.server.extensions["workspace"].close()


@pytest.mark.parametrize("line", RELEASED.strip().splitlines(), ids=lambda line: line.split()[0])
def test_a_released_tab_opens_with_its_plots(app, line):
    address, *plots = line.split()
    page = Drawn(app, address)
    assert address.partition("tab=")[2] in page.open_tabs
    assert set(plots) <= set(page.figures)


def test_the_two_tabs_that_became_a_filter_and_a_switch(app):
    assert "test overdue" in Drawn(app, "/?tab=overdue").text
    assert "risk-importance" in Drawn(app, "/planning?tab=risk").figures
