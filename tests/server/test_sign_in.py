import pytest

from server.identity import SESSION_COOKIE


def test_signing_in_leads_back_to_the_link_and_signing_out_ends_the_session(site):
    client, link = site.client(), "/transformer/a%20b?fleet=x%26y"
    form = client.get(link, headers={"Accept": "text/html"}).location
    wrong = client.post(form, data={"name": "<b>viewer", "password": "guess"})
    assert wrong.status_code == 401 and "&lt;b&gt;viewer" in wrong.text
    answer = client.post(form, data={"name": "Viewer", "password": site.password})
    assert answer.location == link
    cookie = client.get_cookie(SESSION_COOKIE)
    assert (cookie.http_only, cookie.same_site, cookie.secure) == (True, "Lax", False)
    client.get("/logout", headers={"Referer": "http://other.example/"})
    assert client.get("/").status_code == 200
    client.get("/logout", headers={"Referer": "http://localhost/dga"})
    client.set_cookie(SESSION_COOKIE, cookie.value)
    assert client.get("/").status_code == 302


@pytest.mark.parametrize(
    "target", ["//other.example", "/\\other.example", "https://other.example", "/\t/other.example"]
)
def test_sign_in_leads_to_no_other_site(site, target):
    site.set_policy()
    assert site.client().get("/login", query_string={"next": target}).location == "/"


def test_guesses_are_counted_by_the_address_that_the_proxy_saw(site):
    site.set_policy(proxies=["127.0.0.1"])

    def attempt(forwarded, password):
        data, headers = {"name": "engineer", "password": password}, {"X-Forwarded-For": forwarded}
        return site.client().post("/login", data=data, headers=headers)

    for claimed in range(5):
        assert attempt(f"10.0.0.{claimed}, 192.0.2.7", "guess").status_code == 401
    blocked = attempt("192.0.2.7", site.password)
    assert blocked.status_code == 429 and int(blocked.headers["Retry-After"]) > 800
    assert attempt("192.0.2.8", site.password).status_code == 303


def test_users_change_their_own_password(site):
    elsewhere, client = site.signed_in("admin"), site.client()
    form = {
        "name": "admin",
        "password": "guess",
        "new": "battery staple",
        "again": "battery staple",
    }
    assert client.post("/password", data=form).status_code == 401
    assert client.post("/password", data=form | {"password": site.password}).status_code == 303
    assert (client.get("/").status_code, elsewhere.get("/").status_code) == (200, 302)


def test_a_huge_form_is_refused(site):
    assert site.client().post("/login", data={"name": "x" * 20_000}).status_code == 413
