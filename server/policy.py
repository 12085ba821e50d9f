"""How this server is reached, and so whom it can trust."""

import ipaddress
import os
from collections.abc import Iterable
from dataclasses import dataclass
from urllib.parse import urlsplit

import flask

from analytics.errors import UserError

Network = ipaddress.IPv4Network | ipaddress.IPv6Network
Address = ipaddress.IPv4Address | ipaddress.IPv6Address


@dataclass(frozen=True)
class Policy:
    """By default, whoever sits at the machine needs no sign-in, and everyone else does."""

    sign_in: bool = False
    public_url: str = ""
    hosts: tuple[str, ...] = ()
    proxies: tuple[Network, ...] = ()
    user_header: str = ""

    @property
    def prefix(self) -> str:
        return urlsplit(self.public_url).path

    def trusts(self, peer: str | None) -> bool:
        address = parse_address(peer)
        return address is not None and any(address in network for network in self.proxies)


def make_policy(
    *,
    sign_in: bool = False,
    public_url: str | None = None,
    hosts: Iterable[str] = (),
    proxies: Iterable[str] = (),
    user_header: str | None = None,
) -> Policy:
    """Any setting that lets others reach the server also turns sign-in on."""
    names = [host.lower() for host in hosts]
    if public_url:
        names.append(_host_of(public_url))
    try:
        networks = tuple(ipaddress.ip_network(proxy, strict=False) for proxy in proxies)
    except ValueError as error:
        raise UserError(
            f"A proxy is an IP address or a network such as 10.0.0.0/24: {error}."
        ) from None
    if user_header and not networks:
        raise UserError(
            "A user header is believed only from a proxy. Name its address with --proxy."
        )
    return Policy(
        sign_in or bool(names or networks),
        (public_url or "").rstrip("/"),
        tuple(names),
        networks,
        user_header or "",
    )


def from_environment() -> Policy:
    """The variables that `trafoscope serve` also reads, for other WSGI servers."""
    read = os.environ.get
    return make_policy(
        sign_in=read("TRAFOSCOPE_SIGN_IN", "").lower() not in ("", "0", "false", "no", "off"),
        public_url=read("TRAFOSCOPE_PUBLIC_URL"),
        hosts=read("TRAFOSCOPE_ALLOW_HOST", "").split(),
        proxies=read("TRAFOSCOPE_PROXY", "").split(),
        user_header=read("TRAFOSCOPE_USER_HEADER"),
    )


def policy() -> Policy:
    found: Policy = flask.current_app.config["POLICY"]
    return found


def parse_address(text: str | None) -> Address | None:
    try:
        address = ipaddress.ip_address((text or "").strip())
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def is_loopback(host: str | None) -> bool:
    address = parse_address(host)
    return address.is_loopback if address else host == "localhost"


def _host_of(url: str) -> str:
    try:
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return parts.hostname
    except ValueError:
        pass
    raise UserError(f"The public URL “{url}” should look like https://example.org/trafoscope.")
