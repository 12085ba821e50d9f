import json

from click.testing import CliRunner

from analytics.fleet.access.accounts import Accounts
from analytics.fleet.access.actors import Role
from cli import trafoscope


def test_users_from_the_command_line(workspace, run):
    typed = "correct horse\ncorrect horse\n"
    assert CliRunner().invoke(trafoscope, ["user", "add", "Duty"], input=typed).exit_code == 0
    run("user", "add", "lab", "--no-password")
    run("user", "role", "LAB", "engineer")
    listed = json.loads(run("user", "list", "--format", "json").stdout)
    assert {user["name"]: user["role"] for user in listed} == {"duty": "admin", "lab": "engineer"}
    assert "only admin" in run("user", "remove", "duty").stderr
    words = ["user", "password", "lab", "--password-stdin"]
    assert "at least 10" in CliRunner().invoke(trafoscope, words, input="short\n").stderr
    CliRunner().invoke(trafoscope, words, input="battery staple\r\n")
    assert Accounts(workspace.store).verify("lab", "battery staple", "here") == "lab"


def test_tokens_from_the_command_line(workspace, run):
    accounts, token = Accounts(workspace.store), run("token", "create", "hall").stdout.strip()
    assert accounts.by_token(token).role == Role.WALL
    listed = run("token", "list").stdout
    assert "hall" in listed and token not in listed
    run("token", "revoke", "hall")
    assert accounts.by_token(token) is None
    assert "no token named" in run("token", "revoke", "hall").stderr
