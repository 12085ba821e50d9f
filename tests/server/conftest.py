import shutil

import pytest

from analytics.fleet.access.accounts import TOKEN_ROLES, USER_ROLES, Accounts
from app import create_app
from server.policy import Policy, make_policy
from tests.stores import location

__all__ = ["location"]


class Site:
    """The app with a user and a token of each role."""

    password = "correct horse"

    def __init__(self, db):
        self.app = create_app(db)
        self.workspace = self.app.server.extensions["workspace"]
        self.workspace.closed.set()  # Tests check alarms themselves, so no thread races them.
        self.accounts = Accounts(self.workspace.store)
        for role in USER_ROLES:
            self.accounts.add_user(role, role, self.password, who="test")
        self.tokens = {
            role: self.accounts.create_token(role, role, who="test") for role in TOKEN_ROLES
        }

    def client(self, token=None, address="127.0.0.1"):
        """A client inside this process; `address` is only what the app is told."""
        client = self.app.server.test_client()
        client.environ_base["REMOTE_ADDR"] = address
        if token:
            client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {self.tokens.get(token, token)}"
        return client

    def signed_in(self, name):
        client = self.client()
        assert (
            client.post("/login", data={"name": name, "password": self.password}).status_code == 303
        )
        return client

    def set_policy(self, **settings):
        self.app.server.config["POLICY"] = make_policy(**settings)


@pytest.fixture(scope="module")
def module_site(tmp_path_factory, empty_store_file):
    site = Site(shutil.copy(empty_store_file, tmp_path_factory.mktemp("site") / "store.db"))
    yield site
    site.workspace.close()


@pytest.fixture
def site(module_site):
    """One app for a module's tests, with sign-in required."""
    module_site.app.server.config["POLICY"] = Policy(sign_in=True)
    return module_site
