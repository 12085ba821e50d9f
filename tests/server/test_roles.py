"""Who may do what, written out from docs/deployment.md. No role here is read from the app."""

import importlib
import inspect
import pkgutil
import re
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest

import pages
from tests.support import add, page_request

NOBODY = set()
ADMINS = {"admin"}
ENGINEERS = {"admin", "engineer", "engineer token"}
VIEWERS = {"admin", "engineer", "engineer token", "viewer", "viewer token"}
SCREENS = VIEWERS | {"wall token"}
ANYONE = SCREENS | {"stranger"}

# A variable part of a rule is written as *.
ROUTES = {
    "GET /static/*": NOBODY,
    "GET /_reload-hash": NOBODY,
    "GET /assets/*": ANYONE,
    "GET /bootstrap/*": ANYONE,
    "GET /_dash-component-suites/*/*": ANYONE,
    "GET /_favicon.ico": ANYONE,
    "GET /healthz": ANYONE,
    "GET /login": ANYONE,
    "POST /login": ANYONE,
    "GET /logout": ANYONE,
    "POST /logout": ANYONE,
    "GET /password": ANYONE,
    "POST /password": ANYONE,
    "GET /metrics": SCREENS,
    "GET /wall": SCREENS,
    "GET /wall/files/*": SCREENS,
    "GET /wall/plot": SCREENS,
    "GET /wall/state": SCREENS,
    "GET /api/*": SCREENS,
    "GET /api/v1/": SCREENS,
    "GET /api/v1/alarms": SCREENS,
    "GET /api/v1/assessments": SCREENS,
    "GET /api/v1/fleets": SCREENS,
    "GET /api/v1/openapi.json": SCREENS,
    "GET /api/v1/transformers": SCREENS,
    "POST /api/v1/readings": ENGINEERS,
    "GET /api/v1/actions": SCREENS,
    "GET /api/v1/acceptances": SCREENS,
    "GET /api/v1/due": SCREENS,
    "POST /api/v1/actions": ENGINEERS,
    "PATCH /api/v1/actions/*": ENGINEERS,
    "POST /api/v1/acceptances": ENGINEERS,
    "DELETE /api/v1/acceptances": ENGINEERS,
    "POST /api/v1/selection": ENGINEERS,
    "GET /print/sampling-list": VIEWERS,
    "GET /download/sampling-list.*": VIEWERS,
    "GET /": VIEWERS,
    "GET /*": VIEWERS,
    "GET /_dash-dependencies": VIEWERS,
    "GET /_dash-layout": VIEWERS,
    "POST /_dash-update-component": NOBODY,  # Unless it names one of CALLBACKS.
    "GET /download/network-template.xlsx": VIEWERS,
    "GET /download/network.xlsx": VIEWERS,
    "GET /download/plan.xlsx": VIEWERS,
    "GET /download/report.*": VIEWERS,
    "GET /download/table/*.*": VIEWERS,
    "GET /download/template/*.*": VIEWERS,
    "GET /download/refused/*.csv": ENGINEERS,
    "POST /upload": ENGINEERS,
}

CALLBACKS = {
    "components.progress.poll": VIEWERS,
    "components.progress.press": VIEWERS,
    "components.router.draw": VIEWERS,
    "components.router.find_units": VIEWERS,
    "components.what_if.save": ENGINEERS,
    "components.work.answering.do_work": ENGINEERS,
    "pages.alarms.actions.follow": VIEWERS,
    "pages.alarms.actions.acknowledge_one": ENGINEERS,
    "pages.alarms.actions.acknowledge_page": ENGINEERS,
    "pages.alarms.actions.shelve": ENGINEERS,
    "pages.alarms.actions.unshelve": ENGINEERS,
    "pages.alarms.mail.save_or_test": ADMINS,
    "pages.alarms.webhook.save_or_test": ADMINS,
    "pages.data.editing.forms.submit": ENGINEERS,
    "pages.data.editing.merge.merge": ENGINEERS,
    "pages.data.editing.records.mark": ENGINEERS,
    "pages.data.editing.sample.diagnose": ENGINEERS,
    "pages.data.history.clear_demo": ENGINEERS,
    "pages.data.history.undo": ENGINEERS,
    "pages.data.importing.answer": ENGINEERS,
    "pages.data.importing.discard": ENGINEERS,
    "pages.data.importing.start_over": ENGINEERS,
    "pages.data.importing.store": ENGINEERS,
    "pages.dga.tap_changer.set_kind": ENGINEERS,
    "pages.dga.trends.zoom": VIEWERS,
    "pages.settings.access.change_role": ADMINS,
    "pages.settings.access.create_token": ADMINS,
    "pages.settings.access.save_user": ADMINS,
    "pages.settings.access.withdraw": ADMINS,
    "pages.settings.limits.press": ADMINS,
    "pages.short_circuit.network.remove": ENGINEERS,
    "pages.transformer.add_note": ENGINEERS,
    "pages.vibration.basis.save": ADMINS,
}

# A page whose tabs differ by role lists them all; on the others, every tab is for all its readers.
PAGES = {
    "/": VIEWERS,
    "/alarms": {"current": VIEWERS, "history": VIEWERS, "webhook": ADMINS, "mail": ADMINS},
    "/data": {
        "import": ENGINEERS,
        "history": VIEWERS,
        "export": VIEWERS,
        "sample": ENGINEERS,
        "records": ENGINEERS,
        "register": ENGINEERS,
        "events": ENGINEERS,
        "merge": ENGINEERS,
        "log": ENGINEERS,
        "watched": ENGINEERS,
    },
    "/dga": VIEWERS,
    "/health": VIEWERS,
    "/planning": VIEWERS,
    "/reliability": VIEWERS,
    "/settings": {"limits": VIEWERS, "access": ADMINS},
    "/short-circuit": VIEWERS,
    "/track-record": VIEWERS,
    "/transformer": VIEWERS,
    "/vibration": VIEWERS,
    "/work": VIEWERS,
}

# The words of the manual's table, and how the routes and callbacks that they cover begin.
TASKS = {
    "read the wall screen": ["GET /wall"],
    "read the API and the metrics": ["GET /api/", "GET /metrics"],
    "read the results and the settings": ["components.router."],
    "download tables, lists and reports": [
        "GET /download/table/",
        "GET /download/sampling-list",
        "GET /download/report",
    ],
    "import": ["POST /upload", "POST /api/v1/readings", "GET /download/refused", "pages.data.imp"],
    "undo an import or remove the demo": ["pages.data.history."],
    "open and edit the records and the register": ["pages.data.editing.", "pages.dga.tap_changer."],
    "write notes": ["pages.transformer.add_note"],
    "assign, accept and close work": [
        "components.work.",
        *(f"{method} /api/v1/ac" for method in ("POST", "PATCH", "DELETE")),
        "POST /api/v1/selection",
    ],
    "acknowledge and shelve alarms": [
        f"pages.alarms.actions.{verb}" for verb in ("acknowledge", "shelve", "unshelve")
    ],
    "remove a network": ["pages.short_circuit.network.remove"],
    "save the ranking's weights and the plan's costs": ["components.what_if.save"],
    "change settings": ["pages.settings.limits.", "pages.vibration.basis.save"],
    "set up e-mail and webhooks": ["pages.alarms.mail.", "pages.alarms.webhook."],
    "manage users and tokens": ["pages.settings.access."],
}

UPDATE = "/_dash-update-component"


@pytest.fixture(scope="module")
def clients(module_site):
    add(module_site.workspace, "oil", [{"transformer": "T1", "date": "2024-01-01", "h2": 5}])
    module_site.set_policy(sign_in=True)
    return {
        "stranger": module_site.client(),
        **{f"{role} token": module_site.client(role) for role in ("wall", "viewer", "engineer")},
        **{role: module_site.signed_in(role) for role in ("viewer", "engineer", "admin")},
    }


@pytest.fixture
def admitted(site, clients, monkeypatch):
    """Who gets past the guard to an endpoint. Nothing behind the guard runs."""
    views = site.app.server.view_functions
    for endpoint in views:
        monkeypatch.setitem(views, endpoint, lambda reached=endpoint, **_: reached)

    def ask(endpoint, method, path, body=None):
        answers = {who: each.open(path, method=method, json=body) for who, each in clients.items()}
        passed = {who for who, answer in answers.items() if answer.text == endpoint}
        assert {answers[who].status_code for who in answers.keys() - passed} <= {302, 401, 403}, (
            path
        )
        return passed

    return ask


def assert_listed(found, table, name):
    new, gone = sorted(set(found) - set(table)), sorted(set(table) - set(found))
    where = f"{name} in tests/server/test_roles.py"
    assert not new, f"Decide who may use {new}, and add a line for each to {where}."
    assert not gone, f"The app has no {gone}: rename or remove the line in {where}."


def example_of(rule):
    first_choice = re.sub(r"<any\(['\"]?(\w+)[^>]*>", r"\1", rule)
    return re.sub(r"<[^>]+>", "1", first_choice)


def test_each_route_admits_exactly_its_roles(site, admitted):
    routes = [
        (f"{method} {re.sub('<[^>]+>', '*', rule.rule)}", method, rule)
        for rule in site.app.server.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
    ]
    assert_listed([name for name, _, _ in routes], ROUTES, "ROUTES")
    for name, method, rule in routes:
        assert admitted(rule.endpoint, method, example_of(rule.rule)) == ROUTES[name], name


def test_each_callback_admits_exactly_its_roles(site, admitted):
    names = {
        output: f"{function.__module__}.{function.__name__}"
        for output, spec in site.app.callback_map.items()
        if (function := inspect.unwrap(spec.get("callback")))
    }
    assert_listed(names.values(), CALLBACKS, "CALLBACKS")
    for output, name in names.items():
        assert admitted(UPDATE, "POST", UPDATE, {"output": output}) == CALLBACKS[name], name


def test_the_manuals_table_gives_each_task_to_its_role_and_leaves_no_write_out():
    manual = (Path(__file__).parents[2] / "docs" / "deployment.md").read_text(encoding="utf-8")
    roles = {"wall": SCREENS, "viewer": VIEWERS, "engineer": ENGINEERS, "admin": ADMINS}
    guarded, covered = ROUTES | CALLBACKS, set()
    for role, tasks in re.findall(rf"^\| ({'|'.join(roles)}) \| (.*?) \|", manual, re.M):
        for task in tasks.split("; "):
            starts = tuple(TASKS[task[0].lower() + task[1:]])
            names = [name for name in guarded if name.startswith(starts)]
            assert names and all(guarded[name] == roles[role] for name in names), task
            covered.update(names)
    assert {name for name, who in guarded.items() if who in (ENGINEERS, ADMINS)} <= covered


def test_every_page_is_listed():
    modules = [f"pages.{info.name}" for info in pkgutil.iter_modules(pages.__path__)]
    offered = [getattr(importlib.import_module(name), "PAGE", None) for name in modules]
    # The wall is a route, and in that table.
    assert_listed({page.path for page in offered if page} - {"/wall"}, PAGES, "PAGES")


def tabs_shown(client, address):
    """Whether each tab of the page is the open one, or None if the page is refused."""
    answer = client.post(UPDATE, json=page_request(address))
    if answer.status_code in (401, 403):
        return None
    assert "page-failed" not in answer.text, address
    found, nodes = {}, [answer.json["response"]["page"]["children"]]
    while nodes:
        node = nodes.pop()
        if isinstance(node, list):
            nodes += node
        elif isinstance(node, dict):
            props = node["props"]
            nodes.append(props.get("children"))
            if (props.get("className") or "").startswith("tab-link"):
                for key in parse_qs(urlsplit(props["href"]).query).get("tab", ()):
                    found[key] = "active" in props["className"]
    return found


@pytest.mark.parametrize("path", PAGES)
def test_each_page_and_tab_opens_for_exactly_its_roles(site, clients, path):
    listed = PAGES[path]
    if isinstance(listed, set):
        shown = {who: tabs_shown(client, path) for who, client in clients.items()}
        assert {who for who, tabs in shown.items() if tabs is not None} == listed
        assert all(shown[who] == shown["admin"] for who in listed), (
            f"The tabs of {path} differ by role: list them in PAGES in tests/server/test_roles.py."
        )
        return
    offered = {key for tab in listed for key in tabs_shown(clients["admin"], f"{path}?tab={tab}")}
    assert_listed(offered, listed, f"PAGES[{path!r}]")
    for tab, roles in listed.items():
        shown = {who: tabs_shown(client, f"{path}?tab={tab}") for who, client in clients.items()}
        assert {who for who, tabs in shown.items() if tabs and tab in tabs} == roles, tab
        assert all(shown[who][tab] for who in roles), tab


def test_a_name_from_the_proxy_that_has_no_account_is_a_viewer(site):
    site.set_policy(proxies=["10.0.0.0/24"], user_header="X-User")
    client, headers = site.client(address="10.0.0.5"), {"X-User": "unlisted"}
    assert client.get("/_dash-layout", headers=headers).status_code == 200
    assert client.post("/upload", headers=headers).status_code == 403
