import io
import shutil

import openpyxl
import pandas as pd
import pytest

from analytics.fleet.evidence.reliability import paper_ageing
from app import create_app
from components.figures.catalogue import named_chart
from tests.support import Drawn, add

TABS = {
    "/reliability?tab=life": {"life-curve"},
    "/reliability?tab=life-fit": {"life-prior", "life-fit"},
    "/reliability?tab=paper": {"paper-ageing", "load-effect", "load-record"},
    "/reliability?tab=gas-rate": {"gas-survival", "gas-hazard", "gas-calibration"},
    "/reliability?tab=gas-shape": {"gas-shape"},
    "/planning?tab=ranking": {"ranking"},
    "/planning?tab=risk": {"risk-importance"},
    "/planning?tab=cnaim": {"cnaim-matrix", "cnaim-matrix-later"},
    "/planning?tab=plan": {"plan-rate", "plan-failures", "plan-cost"},
    "/planning?tab=plan&basis=CNAIM": {"plan-rate", "plan-failures", "plan-cost"},
}
PLOTS = ["life-curve", "paper-ageing", "ranking", "risk-importance", "plan-failures", "plan-cost"]


@pytest.fixture(scope="module")
def app(tmp_path_factory, demo_store_file):
    built = create_app(shutil.copy(demo_store_file, tmp_path_factory.mktemp("app") / "store.db"))
    yield built
    built.server.extensions["workspace"].close()


@pytest.fixture
def own(workspace, tmp_path):
    built = create_app(tmp_path / "default.db")
    yield built
    built.server.extensions["workspace"].close()


@pytest.mark.parametrize("address", TABS)
def test_each_tab_draws_its_plots(app, address):
    page = Drawn(app, address)
    assert set(page.figures) == TABS[address]
    page.check_figures()
    Drawn(app, f"{address}&transformer=Quarry T8")


@pytest.mark.parametrize(
    ("address", "words"),
    [
        ("/reliability?tab=life&lives=register", "Thin evidence: with 4 failures"),
        ("/reliability?tab=life&transformer=Quarry T2", "Quarry T2's verdict"),
        ("/reliability?tab=life&longest_life=5", "longest life must be"),
        ("/reliability?tab=life&shortest_life=150&longest_life=166&doubt_percent=2", "150 to 166"),
        ("/reliability?tab=life&shortest_life=1&longest_life=200&doubt_percent=100", "1 to 200"),
        ("/reliability?tab=paper&transformer=Harbour T1", "Not counted: 1 gap of 18 days"),
        ("/reliability?tab=paper&transformer=Harbour T1&more_load=50", "bubbles"),
        ("/reliability?tab=paper&transformer=Quarry T2", "No load record for Quarry T2"),
        ("/reliability?tab=gas-rate&rate=14.9", "from 63 % to 92 %"),
        ("/reliability?tab=gas-rate&rate=1000000&k=100", "> 99 %"),
        ("/reliability?tab=gas-shape&omega=1&tdcg=0", "No life curve has such a shape"),
        ("/planning?fleet=KTH thesis&transformer=TRAFO 2", "number 3 (1 is worst) among 8 units"),
        ("/planning?tab=risk&fleet=KTH thesis", "TRAFO 6, TRAFO 7 and TRAFO 8 have the highest"),
        ("/planning?Gases weight=0", "less urgent units ahead"),
        ("/planning?fleet=Liu et al.&Gases weight=0", "Every weight is 0"),
        ("/planning?tab=plan&budget=0", "(example costs), outside the budget"),
        ("/planning?tab=plan&act_percent=500", "outside the 0.1 to 2 % that fleets usually see"),
        ("/planning?tab=plan&basis=CNAIM", "functional failures, most of them minor"),
        ("/planning?tab=plan&basis=tea leaves", "The fleet's saved values are used instead"),
        ("/planning?tab=cnaim&transformer=Harbour T1", "Every step, with its inputs"),
        ("/planning?tab=plan&replacement_cost=free", "Cost of replacing: "),
    ],
)
def test_what_the_page_says(app, address, words):
    assert words in Drawn(app, address).text


def test_an_empty_store_and_one_sample(own, workspace):
    for address in TABS:
        page = Drawn(own, address)
        assert "Import data" in page.text or "an example" in page.text
    add(workspace, "oil", [{"transformer": "<b>T</b>", "date": "2024-01-01", "h2": 5}])
    assert [named_chart(name, workspace.view(), "<b>T</b>") for name in PLOTS].count(None) == 5
    assert all(Drawn(own, address).text for address in TABS)
    plate = {"transformer": "<b>T</b>", "year": 1990, "importance": 4}
    add(workspace, "transformers", [plate])
    for address in TABS:
        for figure in Drawn(own, f"{address}&transformer=<b>T</b>").figures.values():
            assert "<b>T" not in str(figure["layout"] | {"meta": None})


@pytest.mark.parametrize(
    ("dates", "columns", "words"),
    [
        (pd.date_range("2024", periods=1), {"load_pu": 1}, "Too few load readings"),
        (pd.date_range("2024", periods=9, freq="MS"), {"load_pu": 1}, "Too few load readings"),
        (pd.date_range("2024", periods=9), {"ambient": 10}, "No load record for T"),
        (pd.date_range("2024", periods=9), {"load_pu": 0}, "miss load peaks"),
        (pd.date_range("2024", periods=9, freq="h"), {"hot_spot": 110}, "(measured)"),
        (pd.date_range("2024", periods=9, freq="h"), {"load_pu": 5, "ambient": 70}, "bubbles"),
    ],
)
def test_odd_load_records(own, workspace, dates, columns, words):
    add(workspace, "loading", {"transformer": "T", "date": dates, **columns})
    assert words in Drawn(own, "/reliability?tab=paper&more_load=10").text


def test_a_thinned_record_keeps_its_peak_and_breaks_at_its_gap(demo):
    view = demo.view("Simulated fleet")
    drawn = pd.Series(named_chart("paper-ageing", view, "Harbour T1").data[0]["y"])
    assert drawn.max() == paper_ageing(view, "Harbour T1").hot_spot().max()
    assert drawn.isna().sum() == 1 and len(drawn) < 400


def test_the_export_follows_the_address_and_is_marked_simulated(app):
    link = next(h for h in Drawn(app, "/planning?tab=plan&budget=300000").links if "xlsx" in h)
    answer = app.server.test_client().get(link)
    book = openpyxl.load_workbook(io.BytesIO(answer.data))
    assert "simulated" in answer.headers["Content-Disposition"]
    assert all(sheet["A2"].value == "simulated" for sheet in book)
    assert max(cell.value for cell in book["Years"]["D"][1:]) == 300_000
    assert book["Plan"]["E2"].value == "Repair"
    assert app.server.test_client().get("/download/plan.xlsx?fleet=None such").status_code == 400
