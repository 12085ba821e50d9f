"""Where a request comes from, and the Host and Origin checks.

These hold on loopback too: there, any web page open in the user's browser could otherwise post
to us, or read from us by pointing a name of its own at 127.0.0.1.
"""

import functools
import re
import socket
from urllib.parse import urlsplit

import flask
from flask import request

from server.policy import is_loopback, parse_address, policy

READS = ("GET", "HEAD", "OPTIONS")

_PROXY_HEADERS = (
    "Forwarded",
    "X-Forwarded-For",
    "X-Forwarded-Host",
    "X-Forwarded-Proto",
    "X-Real-IP",
)
_DEFAULT_PORTS = {"http": 80, "https": 443}


def is_local() -> bool:
    """Whether this comes from the machine itself, and not through a proxy that runs on it."""
    proxied = any(name in request.headers for name in _PROXY_HEADERS)
    return not policy().sign_in and not proxied and is_loopback(request.remote_addr)


def is_https() -> bool:
    told = policy().trusts(request.remote_addr) and request.headers.get("X-Forwarded-Proto")
    return request.is_secure or told == "https" or policy().public_url.startswith("https:")


def client_address() -> str:
    """The nearest address that is no proxy of ours. Anything further off may be invented."""
    address = request.remote_addr or ""
    hops = request.headers.get("X-Forwarded-For", "").split(",")
    while hops and policy().trusts(address) and (hop := _forwarded(hops.pop())):
        address = hop
    return address


def _forwarded(hop: str) -> str | None:
    """Some proxies add the client's port: 192.0.2.3:50123, [2001:db8::1]:50123."""
    hop = hop.strip()
    address = parse_address(hop) or parse_address(re.sub(r":\d+$", "", hop).strip("[]"))
    return None if address is None else str(address)


def check_host() -> None:
    host = _site(f"//{request.host}")[0]
    if is_loopback(host) or host in policy().hosts:
        return
    if not is_local() and (parse_address(host) or host in _own_names()):
        return
    flask.abort(
        400,
        f"This server does not answer to the name “{host}”. If it should, start it with "
        "--allow-host or --public-url.",
    )


def check_origin() -> None:
    """A browser says which site a write comes from. Scripts say nothing, and need not."""
    if request.method in READS:
        return
    if (origin := request.headers.get("Origin")) is not None:
        foreign = not is_ours(origin)
    else:
        foreign = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
    if foreign:
        flask.abort(
            403,
            "This request comes from another site. Behind a proxy, start the server with "
            "--public-url.",
        )


def is_ours(url: str) -> bool:
    host, port = site = _site(url)
    if not host:
        return False
    asked, asked_port = _site(f"//{request.host}")
    usual = asked_port is None and port in _DEFAULT_PORTS.values()
    return site == _site(policy().public_url) or (host == asked and (port == asked_port or usual))


def _site(url: str) -> tuple[str, int | None]:
    try:
        parts = urlsplit(url)
        return (parts.hostname or "").rstrip("."), parts.port or _DEFAULT_PORTS.get(parts.scheme)
    except ValueError:
        return "", None


@functools.cache
def _own_names() -> set[str]:
    return {socket.gethostname().lower(), socket.getfqdn().lower()}
