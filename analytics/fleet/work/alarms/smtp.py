"""One plain-text message to a mail server."""

import base64
import smtplib
import ssl
from collections.abc import Sequence
from contextlib import closing, suppress
from datetime import datetime
from email import policy
from email.headerregistry import Address
from email.message import EmailMessage
from email.utils import format_datetime

from analytics.errors import UserError
from analytics.fleet.work.alarms.letters import one_line
from analytics.records.store.alarm_mail import Mail

TIMEOUT_SECONDS = 20.0

Refusals = dict[str, tuple[int, bytes]]


def compose(mail: Mail, key: str, date: datetime, subject: str, text: str) -> EmailMessage:
    """The same `key` gives the same Message-ID, by which a mailbox can drop a repeat."""
    message = EmailMessage(policy.SMTP.clone(cte_type="7bit"))
    message["From"] = Address("Trafoscope", addr_spec=mail.sender)
    message["To"] = [Address(addr_spec=address) for address in mail.recipients]
    # "=?" would open an encoded word, which can hold anything, line breaks too.
    message["Subject"] = one_line(subject).replace("=?", "= ?")
    message["Date"] = format_datetime(date)
    message["Message-ID"] = f"<{key}@{mail.sender.rpartition('@')[2]}>"
    message["Auto-Submitted"] = "auto-generated"
    message.set_content(text, cte="quoted-printable")
    return message


def send(mail: Mail, message: EmailMessage, recipients: Sequence[str]) -> Refusals:
    """The server's answer for each recipient that it refused. Any other failure is a UserError."""
    if mail.user and not mail.password:
        raise UserError("The password has to be entered again")
    try:
        with closing(_connect(mail)) as server:
            if mail.security == "starttls":
                server.starttls(context=ssl.create_default_context())
            if mail.user:
                _sign_in(server, mail)
            refused = server.send_message(message, mail.sender, list(recipients))
            with suppress(OSError):  # The mail is accepted, however the server takes its leave.
                server.quit()
            return refused
    except smtplib.SMTPRecipientsRefused as error:
        # After a 421 the server has hung up, and those that it did not refuse have nothing either.
        return dict.fromkeys(recipients, (421, b"The server hung up")) | error.recipients
    except (OSError, ValueError) as error:
        raise UserError(_cause(error, mail)) from None


def answer(code: int, text: bytes | str) -> str:
    words = text.decode(errors="replace") if isinstance(text, bytes) else text
    return f"{code} {one_line(words)[:200].rstrip('.')}"


def _connect(mail: Mail) -> smtplib.SMTP:
    if mail.security == "tls":
        context = ssl.create_default_context()
        return smtplib.SMTP_SSL(mail.host, mail.port, timeout=TIMEOUT_SECONDS, context=context)
    return smtplib.SMTP(mail.host, mail.port, timeout=TIMEOUT_SECONDS)


def _sign_in(server: smtplib.SMTP, mail: Mail) -> None:
    """What the server says here is never repeated, since it may quote what it was sent."""
    server.ehlo_or_helo_if_needed()
    if not server.has_extn("auth"):
        raise UserError("The server takes no user name and password. Leave both empty")
    try:
        if (mail.user + mail.password).isascii():
            code, _ = server.login(mail.user, mail.password)
        else:  # smtplib can send ASCII only.
            plain = base64.b64encode(f"\0{mail.user}\0{mail.password}".encode()).decode()
            code, _ = server.docmd("AUTH", f"PLAIN {plain}")
    except smtplib.SMTPResponseException as error:
        code = error.smtp_code
    if code not in (235, 503):
        raise UserError(f"The server refused the user name or password (code {code})")


def _cause(error: Exception, mail: Mail) -> str:
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"The server's certificate is not trusted: {error.verify_message.rstrip('.')}"
    if isinstance(error, ssl.SSLError):
        return f"No TLS connection could be made. Port {mail.port} may expect STARTTLS"
    if isinstance(error, smtplib.SMTPNotSupportedError):
        return "The server does not offer STARTTLS, so nothing was sent"
    if isinstance(error, smtplib.SMTPResponseException):
        return f"The server answered: {answer(error.smtp_code, error.smtp_error)}"
    if isinstance(error, TimeoutError) or isinstance(error.__context__, TimeoutError):
        return f"The server did not answer within {TIMEOUT_SECONDS:g} s. Check port and encryption"
    if isinstance(error, smtplib.SMTPException):
        return f"The exchange with the server broke off: {one_line(str(error)).rstrip('.')}"
    cause = getattr(error, "strerror", None) or type(error).__name__
    return f"{mail.host} could not be reached: {cause}"
