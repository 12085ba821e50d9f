import gzip

import pytest
from dash import Input, Output

from analytics.errors import StoreUnavailableError, UserError
from app import create_app
from server.guard import CALLBACKS
from server.policy import from_environment, make_policy

ELSEWHERE = "192.0.2.7"


def test_what_states_no_role_is_refused_even_at_the_machine(workspace):
    app = create_app()
    app.server.add_url_rule("/forgotten", "forgotten", lambda: "secret")
    app.callback(Output("a", "children"), Input("b", "value"))(lambda _: "secret")
    client = app.server.test_client()
    assert client.get("/forgotten").status_code == 403
    for body in ({"output": "a.children"}, {"output": ["a"]}, [], None):
        assert client.post(CALLBACKS, json=body).status_code == 403
    app.server.extensions["workspace"].close()


def test_only_the_machine_itself_needs_no_sign_in(site):
    site.set_policy()
    assert site.client().get("/").status_code == 200
    assert site.client(address="::1").get("/", base_url="http://[::1]:8050").status_code == 200
    assert site.client(address=ELSEWHERE).get("/").location == "/login"
    assert site.client().get("/", headers={"X-Forwarded-For": ELSEWHERE}).location == "/login"
    assert site.client("revoked").get("/api/v1/fleets").status_code == 401
    assert site.client("wall").post("/api/v1/readings", json=[]).status_code == 403


def test_host_and_origin_are_checked_on_loopback_too(site):
    site.set_policy()
    client = site.client()
    for host in ("other.example", "localhost.other.example:8050", ELSEWHERE):
        assert client.get("/_dash-layout", headers={"Host": host}).status_code == 400

    def post(headers, **options):
        return client.post("/api/v1/readings", json=[], headers=headers, **options).status_code

    for origin in ("http://other.example", "null", "http://localhost:3000", "http://["):
        assert post({"Origin": origin}) == 403
    assert post({"Sec-Fetch-Site": "cross-site"}) == 403
    assert post({"Origin": "http://localhost"}, base_url="http://localhost:8050") == 403
    assert post({"Origin": "http://localhost:8050"}, base_url="http://localhost:8050") == 400
    site.set_policy(public_url="https://Plant.example/tf")
    client = site.client("engineer")
    assert post({"Origin": "https://plant.example"}) == 400
    assert client.get("/healthz", headers={"Host": "plant.example"}).status_code == 200
    assert client.get("/healthz", headers={"Host": "other.example"}).status_code == 400


def test_a_user_header_counts_only_from_the_proxy(site):
    site.set_policy(proxies=["10.0.0.0/24"], user_header="X-User")

    def post(address, name):
        client = site.client(address=address)
        return client.post("/api/v1/readings", json=[], headers={"X-User": name}).status_code

    assert (post("10.0.0.5", "Engineer"), post("10.0.0.5", "unlisted")) == (400, 403)
    assert post(ELSEWHERE, "admin") == post("127.0.0.1", "admin") == post("10.0.0.5", "") == 401


def test_settings_are_checked(monkeypatch):
    for settings in ({"user_header": "X-User"}, {"proxies": ["nginx"]}, {"public_url": "plant/tf"}):
        with pytest.raises(UserError):
            make_policy(**settings)
    assert not from_environment().sign_in
    monkeypatch.setenv("TRAFOSCOPE_SIGN_IN", "1")
    assert from_environment().sign_in


def test_a_wall_token_in_the_address_opens_the_wall_and_nothing_else(site):
    token, screen = site.accounts.create_token("hall", "wall", who="test"), site.client()
    assert screen.get(f"/wall?token={site.tokens['engineer']}").status_code == 401
    assert screen.get(f"/wall?token={token}&theme=light").location == "/wall?theme=light"
    assert screen.get("/wall").status_code == screen.get("/wall/state").status_code == 200
    assert screen.get("/").location == "/login"
    site.accounts.revoke_token("hall", who="test")
    assert screen.get("/wall/state").status_code == 401


def test_headers_and_compression(site):
    answer = site.client("viewer").get("/", headers={"Accept-Encoding": "gzip"})
    assert b"<html" in gzip.decompress(answer.data)
    rules = dict(
        rule.split(" ", 1) for rule in answer.headers["Content-Security-Policy"].split("; ")
    )
    assert rules["default-src"] == "'self'" and "unsafe-inline" not in rules["script-src"]
    assert answer.cache_control.no_store and answer.headers["X-Content-Type-Options"] == "nosniff"


@pytest.mark.parametrize(
    ("error", "status", "text"),
    [
        (KeyError("inner detail"), 500, "log has the cause"),
        (StoreUnavailableError("Down."), 503, "Down."),
    ],
)
def test_a_failure_shows_a_message_and_no_traceback(site, monkeypatch, error, status, text):
    def fail():
        raise error

    monkeypatch.setattr(site.workspace.store, "version", fail)
    client = site.client("viewer")
    api, plain = client.get("/api/v1/fleets"), client.get("/metrics")
    assert api.status_code == plain.status_code == client.get("/healthz").status_code == status
    assert text in api.json["error"]["message"] and text in plain.text
    assert "inner detail" not in api.text + plain.text
