from analytics.fleet.access.accounts import Accounts
from tests.browser.driver import Server


def test_an_admin_signs_in_and_manages_users_and_a_wall_token(workspace, tmp_path, visit):
    accounts = Accounts(workspace.store)
    accounts.add_user("chief", "admin", "correct horse", who="test")
    name = '<b>o"neil.</b>'
    with Server(tmp_path / "default.db", "--no-demo", "--sign-in") as server:
        admin, screen = visit(server), visit(server)
        page = admin.page
        page.on("dialog", lambda dialog: dialog.accept())
        page.goto(f"{server.url}/settings?tab=access")
        page.get_by_label("Name").fill("chief")
        page.get_by_label("Password").fill("correct horse")
        page.keyboard.press("Enter")

        page.fill("#user-name", name)
        page.fill("#user-password", "battery staple")
        page.click("#user-add")
        page.get_by_role("group", name=f"Role of {name}").get_by_text("Engineer").click()
        page.get_by_text("now has the role engineer").wait_for()
        assert accounts.by_proxy(name).role.name == "ENGINEER"
        page.get_by_role("button", name=f"Remove {name}").click()
        page.get_by_text("1 user can sign in").wait_for()
        assert set(workspace.store.log()["who"][:3]) == {"chief"}

        page.fill("#token-name", "Hall")
        page.click("#token-create")
        token = page.inner_text("#new-token")
        with screen.page.expect_response(lambda answer: "/wall/state" in answer.url) as state:
            screen.page.goto(f"{server.url}/wall?token={token}")
        assert state.value.ok and token not in screen.page.url
        screen.page.close()
        page.get_by_role("button", name="Revoke Hall").click()
        page.get_by_text("None yet.").wait_for()
        assert accounts.by_token(token) is None

        page.get_by_text("Sign out chief").click()
        page.get_by_role("heading", name="Sign in").wait_for()
