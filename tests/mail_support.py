"""A mail server on loopback, and a certificate for it."""

import email
import email.policy
import shutil
import ssl
import subprocess
from contextlib import contextmanager

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from tests.stores import free_port

USER, PASSWORD = "alarms", "correct-horse-battery"


def certificate(folder, address="127.0.0.1"):
    """A self-signed certificate and its key in one file; trust it by setting SSL_CERT_FILE."""
    if not shutil.which("openssl"):
        pytest.skip("openssl is not installed")
    key, public = folder / "key.pem", folder / "public.pem"
    request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=mail"
    names = ["-addext", f"subjectAltName=IP:{address}", "-keyout", key, "-out", public]
    subprocess.run([*request.split(), *names], check=True, capture_output=True)
    (folder / "mail.pem").write_bytes(key.read_bytes() + public.read_bytes())
    return folder / "mail.pem"


class Inbox:
    """`refusals` has the answers, one a try, for an address or for "DATA"."""

    def __init__(self):
        self.port, self.password = free_port(), PASSWORD
        self.messages, self.recipients, self.sign_ins, self.refusals = [], [], [], {}
        self.after_data = lambda: None

    def check(self, server, session, envelope, mechanism, given):
        self.sign_ins.append(given.password.decode())
        right = (given.login.decode(), given.password.decode()) == (USER, self.password)
        quoting = None if right else f"535 Wrong password {given.password.decode()}"
        return AuthResult(success=right, handled=False, message=quoting)

    async def handle_RCPT(self, server, session, envelope, address, options):
        if self.refusals.get(address):
            return self.refusals[address].pop(0)
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if self.refusals.get("DATA"):
            return self.refusals["DATA"].pop(0)
        self.messages.append(email.message_from_bytes(envelope.content, policy=email.policy.SMTP))
        self.recipients.append(envelope.rcpt_tos)
        self.after_data()
        return "250 OK"


@contextmanager
def mail_server(security="none", pem=None, inbox=None):
    inbox, options = inbox or Inbox(), {}
    if security != "none":
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(pem)
        options = {"authenticator": inbox.check}
        if security == "tls":
            options |= {"ssl_context": context, "auth_require_tls": False}
        else:
            options |= {"tls_context": context, "require_starttls": True, "auth_required": True}
    server = Controller(inbox, "127.0.0.1", inbox.port, server_hostname="mail", **options)
    server.start()
    try:
        yield inbox
    finally:
        server.stop()
