import io

import openpyxl
import pytest

from tests.alarm_support import ARCING, CLEAN, day, gasser, sample
from tests.server.test_api import conforms, validate

API = "/api/v1"


@pytest.fixture(scope="module")
def engineer(module_site):
    for unit in ("=T1", "T2"):
        gasser(module_site.workspace, unit)
    sample(module_site.workspace, "Arcing", 400, CLEAN)
    sample(module_site.workspace, "Arcing", 9, ARCING)
    return module_site.client("engineer")


def test_a_program_assigns_accepts_and_closes(site, engineer):
    spec = engineer.get(f"{API}/openapi.json").json

    def sent(method, path, body=None, status=200):
        answer = engineer.open(API + path, method=method, json=body)
        assert answer.status_code == status, answer.text
        if method == "PATCH":
            described = spec["paths"]["/actions/{id}"]["patch"]
            validate(answer.json, described["responses"][str(status)], spec)
        else:
            conforms(answer, spec)
        return answer.json

    made = sent("POST", "/actions", {"transformer": "Arcing", "owner": "Ben", "due": "2020-01-31"})
    assert (made["state"], made["overdue"], made["made_by"]) == ("open", True, "token:engineer")
    sent("POST", "/selection", {"transformers": ["=T1", "T2"], "do": "assign", "owner": "Cy"})
    for query, total in (("", 3), ("?owner=cy", 2), ("?overdue=true", 1), ("?overdue=false", 2)):
        assert sent("GET", f"/actions{query}")["total"] == total
    closing = {"state": "done", "found": "Loose lead", "revision": made["revision"]}
    assert sent("PATCH", f"/actions/{made['id']}", closing)["done_by"] == "token:engineer"
    sent("PATCH", f"/actions/{made['id']}", closing | {"found": "Nothing"}, 409)
    sent("PATCH", "/actions/none", {}, 404)
    assert sent("GET", "/actions?action_state=done")["items"][0]["found"] == "Loose lead"

    known = {"transformer": "T2", "reason": "Old hot spot", "review": f"{day(90):%Y-%m-%d}"}
    assert sent("POST", "/acceptances", known)["ceilings"]["c2h4"] == 360
    sent("POST", "/acceptances", known | {"transformer": "Arcing"}, 400)
    assert sent("GET", "/acceptances")["total"] == 1
    (unit,) = sent("GET", "/assessments?transformer=T2")["items"]
    assert (unit["verdict"], unit["accepted"], unit["owner"]) == ("Investigate", True, "Cy")
    sent("DELETE", "/acceptances?transformer=T2")
    assert sent("GET", "/due?within=0&transformer=Arcing")["items"][0]["overdue"]


@pytest.mark.parametrize(
    ("path", "body", "cause"),
    [
        ("/actions", b"{", "Invalid JSON"),
        ("/actions", b'{"transformer": "T2"}', "“owner”: Field required"),
        ("/actions", b'{"transformer": "T2", "owner": "Cy", "dew": "2031-01-01"}', "“dew”"),
        ("/actions", b'{"transformer": "T2", "owner": "Cy", "due": "03/04/2031"}', "“due”"),
        ("/actions", b'{"transformer": "T9", "owner": "Cy"}', "no transformer named “T9”"),
        ("/selection", b'{"transformers": ["T2", "T9"], "do": "retire"}', "“T9”"),
        ("/selection", b'{"transformers": ["T2"], "do": "move", "name": "Quay"}', "a site"),
    ],
)
def test_a_bad_body_is_named_and_stores_nothing(site, engineer, path, body, cause):
    version = site.workspace.version()
    assert cause in engineer.post(API + path, data=body).json["error"]["message"]
    assert site.workspace.version() == version


def test_the_laboratory_gets_what_is_shown_with_names_as_text(site, engineer):
    book = engineer.get("/download/sampling-list.xlsx?within=400&test=Dissolved+gases")
    sheet = openpyxl.load_workbook(io.BytesIO(book.data)).active
    assert [(cell.value, cell.data_type) for cell in sheet["B"][1:]] == [
        ("Arcing", "s"),
        ("=T1", "s"),
        ("T2", "s"),
    ]
    assert len(engineer.get("/download/sampling-list.csv?site=Nowhere").text.splitlines()) == 1
    assert engineer.get("/download/sampling-list.csv?fleet=Nowhere").status_code == 400
