import io
import re
from urllib.parse import quote

import jsonschema
import pandas as pd
import pytest

from analytics.fleet.work.alarms import check_fleet

READINGS = "/api/v1/readings"
NAMES = ["<b>B</b>", "'; DROP TABLE oil; --", "=1+1", "a/b\\c", 'say "x", y', "0042"]
FLEET = 'North "1"\\\nside'
CALM = {"h2": 5, "ch4": 3, "c2h6": 2, "c2h4": 1, "c2h2": 0}
ARCING = {"h2": 2500, "ch4": 400, "c2h6": 60, "c2h4": 700, "c2h2": 900}


@pytest.fixture(scope="module")
def filled(module_site):
    day = f"{pd.Timestamp.now() - pd.Timedelta(days=2):%Y-%m-%d}"
    rows = [{"transformer": name, "date": day, **CALM} for name in NAMES]
    rows[2] |= ARCING
    answer = module_site.client("engineer").post(READINGS, json=rows, query_string={"fleet": FLEET})
    assert answer.json["added"] == len(NAMES), answer.text
    check_fleet(module_site.workspace.view(FLEET))
    return module_site.client("wall")


def conforms(answer, spec):
    """The answer is as described for its address and status, with no undescribed key."""
    request = answer.request
    operation = spec["paths"][request.path.removeprefix("/api/v1")][request.method.lower()]
    assert request.args.keys() <= {parameter["name"] for parameter in operation["parameters"]}
    validate(answer.json, operation["responses"][str(answer.status_code)], spec)


def validate(value, described, spec):
    schemas = spec["components"]["schemas"]
    closed = {name: schema | {"additionalProperties": False} for name, schema in schemas.items()}
    schema = described["content"]["application/json"]["schema"]
    whole = schema | {"components": {"schemas": closed}}
    jsonschema.validate(value, whole, format_checker=jsonschema.FormatChecker())


def test_json_is_stored_as_given_and_a_repeat_changes_nothing(site):
    client, store = site.client("engineer"), site.workspace.store
    row = {"transformer": "J1", "date": "2024-03-05T10:00:00+02:00", "h2": 1.125, "ch4": None}
    rows = [row | {"c2h2": "<0.5", "furan": 0.25, "co": -3, "source": "monitor", "acidity": 1e-05}]
    assert client.post(f"{READINGS}?dry_run=true", json=rows).json["import"] is None
    report = client.post(READINGS, json={"table": "oil", "rows": rows}).json
    assert (report["added"], report["new_transformers"]) == (1, ["J1"])
    assert [(one["row"], one["column"]) for one in report["refused"]] == [(1, "co")]
    stored = store.read("oil", units=["J1"]).iloc[0]
    assert stored[["date", "h2", "c2h2", "furan", "source", "acidity"]].tolist() == [
        *(pd.Timestamp("2024-03-05 08:00"), 1.125, 0, 0.25, "monitor", 1e-05)
    ]
    assert store.log()["who"][0] == "token:engineer"
    version, again = store.version(), client.post(READINGS, json=rows[0]).json
    assert (again["import"], again["unchanged"], store.version()) == (None, 1, version)


def test_files_are_posted_raw_or_as_a_form(site, request):
    client, inputs = site.client("engineer"), request.config.rootpath / "tests/fixtures/inputs"
    workbook = (inputs / "dates-across.xlsx").read_bytes()
    assert client.post(READINGS, data=workbook).json["added"] == 4
    form = {"file": (io.BytesIO((inputs / "german-excel.csv").read_bytes()), "labor.csv")}
    assert client.post(READINGS, data=form).json["added"] == 0
    unclear = b"transformer,date,h2,ch4\nF1,03/04/2024,5,6\n"
    as_curl = {"data": unclear, "content_type": "application/x-www-form-urlencoded"}
    asked = client.post(READINGS, **as_curl)
    assert (asked.status_code, asked.json["error"]["questions"][0]["key"]) == (422, "date_order")
    client.post(f"{READINGS}?answer=date_order=day", **as_curl)
    assert site.workspace.store.read("oil", units=["F1"])["date"][0] == pd.Timestamp("2024-04-03")


@pytest.mark.parametrize(
    ("address", "body", "status", "cause"),
    [
        (READINGS, b'[{"h2": 1', 400, "not JSON"),
        (READINGS, b"[1, 2]", 400, "list of objects"),
        (READINGS, b"[]", 400, "no row"),
        (READINGS, b'[{"h2": [1]}]', 400, "Object 1"),
        (READINGS, b'{"table": [], "rows": [{"h2": 1}]}', 400, "no table"),
        (READINGS, b'[{"date": "2024-01-01", "h2": 1, "ch4": 1}]', 422, "Which transformer"),
        (READINGS, None, 405, "not allowed"),
        ("/api/v1/assessments?limit=0", None, 400, "from 1 to 1000"),
        ("/api/v1/assessments?verdit=Watch", None, 400, "no parameter “verdit”"),
        ("/api/v1/assessments?as_of=soon", None, 400, "is a date"),
        ("/api/v1/alarms?fleet=none", None, 404, "no fleet"),
        ("/api/v1/transformers?transformer=none", None, 404, "no transformer"),
        ("/api/v2/alarms", None, 404, "openapi.json"),
    ],
)
def test_errors_are_clear_json(site, address, body, status, cause):
    version, method = site.workspace.store.version(), "POST" if body else "GET"
    client = site.client("engineer")
    answer = client.open(address, method=method, data=body, content_type="application/json")
    assert answer.status_code == answer.json["error"]["status"] == status
    assert cause in answer.json["error"]["message"]
    assert site.workspace.store.version() == version


def test_pages_join_up_over_fleets(site, filled):
    site.client("engineer").post(READINGS, json={"transformer": "P1", "date": "2024-01-01", **CALM})
    for name in ("transformers", "assessments"):
        address, names = f"/api/v1/{name}?limit=4", []
        while address:
            page = filled.get(address).json
            address, names = page["next"], names + [item["transformer"] for item in page["items"]]
        assert sorted(names) == list(site.workspace.store.register().index)
        assert set(NAMES) < set(names) and page["total"] == len(names)


def test_filters(filled):
    for address in ("assessments?verdict=act_now", "alarms?priority=high"):
        items = filled.get(f"/api/v1/{address}&fleet={quote(FLEET)}").json["items"]
        assert {item["transformer"] for item in items} == {"=1+1"}
    assert filled.get("/api/v1/assessments?verdict=act_now&as_of=2020-01-01").json["total"] == 0
    assert filled.get("/api/v1/transformers?transformer=a/b%5Cc").json["items"][0]["fleet"] == FLEET


def test_real_pages_are_as_described(filled):
    spec = filled.get("/api/v1/openapi.json").json
    for path in ("/fleets", "/transformers", "/assessments", "/alarms", "/due"):
        page = filled.get(f"/api/v1{path}?limit=1000")
        assert page.json["items"]
        conforms(page, spec)
    missing = filled.get("/api/v1/alarms?fleet=none")
    assert missing.status_code == 404
    conforms(missing, spec)


def test_real_posts_and_their_answers_are_as_described(site):
    client = site.client("engineer")
    spec = client.get("/api/v1/openapi.json").json
    body = spec["paths"]["/readings"]["post"]["requestBody"]
    good = {"transformer": "J1", "date": "2024-03-05", "source": "monitor", **CALM}
    validate([good], body, spec)
    validate({"table": "oil", "rows": [good]}, body, spec)
    for wrong in ({"h2": -1}, {"source": "guess"}):
        with pytest.raises(jsonschema.ValidationError):
            validate([good | wrong], body, spec)
    answers = [
        client.post(READINGS, json=[good, good | {"transformer": "J2", "co": -3}]),
        client.post(READINGS, json=[good | {"date": "never"}]),
        client.post(READINGS, data="transformer,date,h2\nJ1,03/04/2024,5\n"),
        site.client("wall").post(READINGS, json=[good]),
    ]
    assert [answer.status_code for answer in answers] == [200, 400, 422, 403]
    assert answers[0].json["refused"] and answers[2].json["error"]["questions"]
    for answer in answers:
        conforms(answer, spec)


def test_metrics(filled):
    lines = filled.get("/metrics").text.splitlines()
    sample = r'trafoscope_\w+(\{(\w+="([^"\\]|\\["\\n])*",?)+\})? \d+'
    assert all(line.startswith("# ") or re.fullmatch(sample, line) for line in lines)
    fleet = r'fleet="North \"1\"\\\nside",kind="user"'
    assert f'trafoscope_transformers{{{fleet},verdict="act_now"}} 1' in lines
    assert f'trafoscope_transformers{{{fleet},verdict="normal"}} 5' in lines
    assert f'trafoscope_alarms{{{fleet},priority="high",state="unacknowledged"}} 1' in lines
