import os
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import pytest

from analytics.errors import UserError
from analytics.fleet.core.backups import back_up, restore
from analytics.fleet.core.view import now
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.work.alarms import mail, webhook
from tests.alarm_support import ARCING, CLEAN, RAISED, checked, receiver, sample, watch_closely
from tests.mail_support import PASSWORD, USER, Inbox, certificate, mail_server

pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data")

A, B = "assets@example.org", "control@example.org"


def settings(inbox, security="none", **changes):
    account = {} if security == "none" else {"user": USER, "password": inbox.password}
    usual = {"sender": "ts@example.org", "recipients": (A, B), "lowest_priority": "low"}
    return mail.Mail("127.0.0.1", inbox.port, security, **usual | account | changes)


def later(**span):
    return now().to_pydatetime() + timedelta(**span)


def raise_alarm(workspace, inbox, unit="T1", **changes):
    mail.save(workspace, settings(inbox, **changes), who="admin")
    sample(workspace, unit, 4, ARCING)
    return checked(workspace)


@pytest.fixture
def pem(tmp_path, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate(tmp_path)))
    return tmp_path / "mail.pem"


@pytest.mark.parametrize("security", ["none", "starttls", "tls"])
def test_an_alarm_is_mailed_once_beside_the_webhook(workspace, pem, security):
    with mail_server(security, pem) as inbox, receiver() as (url, bodies):
        webhook.save(workspace, webhook.Webhook(url), who="admin")
        link = "https://plant.example.org/ts/"
        alarm = raise_alarm(workspace, inbox, "Přerov T1", security=security, dashboard=link).iloc[
            0
        ]
        for days in range(2):
            checked(workspace)
            mail.deliver(workspace, later(days=days))
            webhook.deliver(workspace.store, later(days=days))
    (message,) = inbox.messages
    assert inbox.recipients == [[A, B]] and len(bodies) == 1
    assert inbox.sign_ins == ([] if security == "none" else [PASSWORD])
    assert message["Subject"].startswith("Trafoscope: Přerov T1, high priority")
    address = f"{link}transformer?fleet=My%20fleet&transformer=P%C5%99erov%20T1"
    assert all(text in message.get_content() for text in (alarm.message, alarm.action, address))


def test_alarms_below_the_lowest_priority_are_not_mailed(workspace):
    watch_closely(workspace)
    mail.save(workspace, settings(Inbox(), lowest_priority="high"), who="admin")
    sample(workspace, "T1", 4, RAISED)
    assert len(checked(workspace)) and mail.recent_posts(workspace).empty


@pytest.mark.parametrize("security", ["starttls", "tls"])
@pytest.mark.parametrize("fault", ["unknown issuer", "another host's"])
def test_nothing_is_told_to_a_server_with_a_wrong_certificate(
    workspace, tmp_path, monkeypatch, security, fault
):
    pem = certificate(tmp_path, "127.0.0.1" if fault == "unknown issuer" else "127.0.0.2")
    if fault != "unknown issuer":
        monkeypatch.setenv("SSL_CERT_FILE", str(pem))
    with mail_server(security, pem) as inbox, pytest.raises(UserError, match="is not trusted"):
        mail.send_test(workspace, settings(inbox, security))
    assert inbox.sign_ins == inbox.messages == []


def test_starttls_never_falls_back_to_plain_text(workspace):
    with mail_server() as inbox, pytest.raises(UserError, match="does not offer STARTTLS"):
        mail.send_test(workspace, settings(inbox, "starttls"))
    assert inbox.messages == []


def test_a_password_with_accents(workspace, pem):
    with mail_server("starttls", pem) as inbox:
        inbox.password = "žluťoučký kůň"
        mail.send_test(workspace, settings(inbox, "starttls"))
    assert len(inbox.messages) == 1


def test_the_password_goes_to_its_own_server_and_nowhere_else(workspace, pem, tmp_path):
    wrong = "a-mistyped-secret"
    with mail_server("starttls", pem) as inbox:
        raise_alarm(workspace, inbox, security="starttls", password=wrong)
        mail.deliver(workspace)
        assert mail.recent_posts(workspace)["error"][0].endswith("user name or password (code 535)")
        mail.save(workspace, settings(inbox, "starttls"), who="admin")
        shown = mail.load(workspace)
        mail.save(workspace, replace(shown, recipients=(A,)), who="admin")
        for other in ({"host": "localhost"}, {"port": 25}, {"user": "other"}):
            with pytest.raises(UserError, match="Enter the password"):
                mail.save(workspace, replace(shown, **other), who="admin")

        back_up(None, backup := tmp_path / "backup.db")
        public = (
            backup.read_bytes()
            + f"{shown} {shown.password} {workspace.store.log().to_csv()}".encode()
        )
        assert PASSWORD.encode() not in public and wrong.encode() not in public
        restore(backup, None, who="admin", replace=True)
        mail.deliver(workspace, later(hours=1))
    assert inbox.recipients == [[A]]

    restore(backup, tmp_path / "new.db", who="admin")
    with closing(Workspace(tmp_path / "new.db")) as new:
        assert mail.load(new).recipients == (A,) and not mail.has_password(new)


@pytest.mark.parametrize(
    "name",
    [
        "T1\r\nBcc: other@example.org",
        "=?utf-8?q?T1=0D=0ABcc:_other@example.org?=",
        "T1\u2028\r\n.\r\nQUIT",
        "<a href='x'>Т1</a> " * 9,
    ],
)
def test_a_name_stays_text(workspace, name):
    with mail_server() as inbox:
        stored = raise_alarm(workspace, inbox, name)["transformer"][0]
        mail.deliver(workspace)
    (message,) = inbox.messages
    assert inbox.recipients == [[A, B]] and "Bcc" not in message and not message.defects
    assert message.get_content_type() == "text/plain"
    assert "".join(stored.split()) in "".join(message["Subject"].split())
    assert " ".join(stored.split()) in message.get_content()


def test_mail_waits_over_a_weekend_and_a_restart_for_its_server(workspace):
    inbox = Inbox()
    raise_alarm(workspace, inbox)
    for hours in range(0, 72, 3):
        mail.deliver(workspace, later(hours=hours))
    assert "could not be reached" in mail.recent_posts(workspace)["error"][0]
    inbox.refusals["DATA"] = ["451 Try later"]
    with mail_server(inbox=inbox), closing(Workspace()) as restarted:
        for days in (3, 4, 5):
            mail.deliver(restarted, later(days=days))
    assert inbox.recipients == [[A, B]]


@pytest.mark.parametrize(
    ("answer", "recipients", "status"),
    [
        ("450 Greylisted", [[A], [B]], "delivered"),
        ("421 Closing", [[A, B]], "delivered"),
        ("550 No such user", [[A]], "failed"),
    ],
)
def test_one_refused_recipient_costs_the_others_nothing(workspace, answer, recipients, status):
    with mail_server() as inbox:
        inbox.refusals[B] = [answer]
        raise_alarm(workspace, inbox)
        for hours in range(3):
            mail.deliver(workspace, later(hours=hours))
    assert inbox.recipients == recipients
    assert len({message["Message-ID"] for message in inbox.messages}) == 1
    assert mail.recent_posts(workspace)["status"][0] == status


def test_several_workers_send_one_alarm_mail_and_one_digest_a_week(location):
    workers = [Workspace(location) for _ in range(3)]
    with mail_server() as inbox, ThreadPoolExecutor(3) as pool:
        day = later(days=3).weekday()
        mail.save(workers[0], settings(inbox, digest_day=day), who="admin")
        sample(workers[0], "T1", 4, ARCING)
        sample(workers[0], "T2", 4, CLEAN)
        list(pool.map(checked, workers))
        sent = []
        for days in (1, 4, 8, 11, 40):
            moments = [later(days=days)] * 3
            list(pool.map(mail.queue_digest, workers, moments))
            list(pool.map(mail.deliver, workers, moments))
            sent.append(len(inbox.messages))
    for worker in workers:
        worker.close()
    assert sent == [1, 2, 2, 3, 4]
    digest = inbox.messages[1]
    assert digest["Subject"] == "Trafoscope weekly digest: 1 to act on now, 0 to investigate"
    assert "Act now: 1 | Normal: 1" in digest.get_content()
    assert "T1: Act now (new alarm this week)" in digest.get_content()


@pytest.mark.skipif(os.name != "posix", reason="sends SIGTERM")
def test_a_server_that_is_stopped_while_it_sends_does_not_send_again(workspace):
    taken = threading.Event()
    with mail_server() as inbox:
        raise_alarm(workspace, inbox)
        command = [sys.executable, "-m", "cli", "serve", "--port", "0"]
        with subprocess.Popen(command, cwd=Path(__file__).parents[5]) as server:

            def stop_it():
                server.terminate()
                time.sleep(1.5)
                taken.set()

            inbox.after_data = stop_it
            if not taken.wait(120):
                server.kill()
        mail.deliver(workspace, later(days=1))
    assert taken.is_set() and len(inbox.messages) == 1


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"host": "smtp://127.0.0.1:25"}, "name alone"),
        ({"port": 0}, "port must"),
        ({"recipients": ()}, "recipients"),
        ({"recipients": ("a@example.org\r\nBcc: b@example.org",)}, "not an address"),
        ({"sender": "Trafoscope"}, "not an address"),
        ({"user": USER, "password": PASSWORD}, "only under STARTTLS or TLS"),
        ({"dashboard": "javascript:x"}, "dashboard's address"),
    ],
)
def test_unusable_settings_are_refused(workspace, change, words):
    with pytest.raises(UserError, match=words):
        mail.save(workspace, replace(settings(Inbox()), **change), who="admin")
    assert mail.load(workspace) is None


@pytest.mark.parametrize(
    "typed", [f"{A}, {B},{A}", f"Assets, North <{A}>; Control room <{B}>", f"{A}, Control <{B}>"]
)
def test_recipients_as_people_type_them(typed):
    assert mail.addresses(typed) == (A, B)
