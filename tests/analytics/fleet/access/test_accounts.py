from datetime import timedelta

import pytest

from analytics.errors import UserError
from analytics.fleet.access import accounts as module
from analytics.fleet.access.accounts import Accounts, SignInError, ThrottledError
from analytics.fleet.access.actors import Actor, Role
from tests.stores import location, store

__all__ = ["location", "store"]

PASSWORD = "correct horse"


def later(monkeypatch, **span):
    moment = module.utc_now() + timedelta(**span)
    monkeypatch.setattr(module, "utc_now", lambda: moment)


def test_a_session_follows_its_user_and_no_secret_is_stored(store, monkeypatch):
    accounts = Accounts(store)
    accounts.add_user("Duty", "viewer", PASSWORD, who="root")
    key = accounts.sign_in(" DUTY", PASSWORD, "a")
    token = accounts.create_token("lab", "engineer", who="root")
    with store.reading() as connection:
        tables = ("users", "sessions", "tokens", "change_log")
        held = str([connection.exec_driver_sql(f"SELECT * FROM {t}").all() for t in tables])
    assert "scrypt" in held and not any(secret in held for secret in (PASSWORD, key, token))
    accounts.set_role("duty", "engineer", who="root")
    assert accounts.by_session(key) == Actor("duty", Role.ENGINEER)
    assert accounts.users()["has_password"].tolist() == [True]
    with monkeypatch.context() as patch:
        later(patch, days=8)
        assert accounts.by_session(key) is None
    accounts.set_password("duty", "battery staple", who="root")
    assert accounts.by_session(key) is None
    assert store.log()["action"].tolist() == [
        "set password",
        "change role",
        "create token",
        "add user",
    ]
    assert store.version() == 0


def test_guessing_is_throttled_without_locking_the_owner_out(store, monkeypatch):
    monkeypatch.setattr(module, "_matches", lambda _, typed: typed == PASSWORD)
    accounts = Accounts(store)
    accounts.add_user("duty", "admin", PASSWORD, who="root")
    for _ in range(5):
        with pytest.raises(SignInError, match="name or the password"):
            accounts.sign_in("duty", "guess", "stranger")
    with pytest.raises(ThrottledError, match="15 min"):
        accounts.sign_in("duty", PASSWORD, "stranger")
    assert accounts.sign_in("duty", PASSWORD, "owner")
    for number in range(25):
        with pytest.raises(SignInError, match="name or the password"):
            accounts.sign_in(f"name\0{number}", "guess", "stranger")
    with pytest.raises(ThrottledError):
        accounts.sign_in("another", "guess", "stranger")
    later(monkeypatch, minutes=16)
    assert accounts.sign_in("duty", PASSWORD, "stranger")


def test_refusals(workspace):
    accounts = Accounts(workspace.store)
    accounts.add_user("duty", "admin", None, who="root")
    for refused in (
        lambda: accounts.sign_in("duty", "", "a"),
        lambda: accounts.add_user("DUTY", "viewer", None, who="root"),
        lambda: accounts.add_user("Local user", "viewer", None, who="root"),
        lambda: accounts.add_user("token:lab", "viewer", None, who="root"),
        lambda: accounts.add_user("two\nlines", "viewer", None, who="root"),
        lambda: accounts.create_token("script", "admin", who="root"),
        lambda: accounts.set_role("duty", "viewer", who="root"),
    ):
        with pytest.raises(UserError):
            refused()
    assert accounts.users()[["name", "role"]].to_numpy().tolist() == [["duty", "admin"]]
