"""Keeps a stranger's link from reaching the user's own network."""

import ipaddress
import socket
from typing import Any
from urllib.parse import urlsplit

from requests.adapters import HTTPAdapter
from urllib3.connection import HTTPConnection, HTTPSConnection
from urllib3.connectionpool import HTTPConnectionPool, HTTPSConnectionPool
from urllib3.util.connection import create_connection

from clirsearch.plugin import WebError

_NAT64 = ipaddress.ip_network("64:ff9b::/96")


def is_public(address: str) -> bool:
    ip = ipaddress.ip_address(address.partition("%")[0])
    if isinstance(ip, ipaddress.IPv6Address):
        embedded = ipaddress.IPv4Address(int(ip) % 2**32) if ip in _NAT64 else None
        ip = ip.ipv4_mapped or ip.sixtofour or embedded or ip
    return ip.is_global and not (ip.is_multicast or ip.is_reserved)


def public_addresses(host: str) -> list[str]:
    addresses = [
        str(each[4][0]) for each in socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
    ]
    if not all(map(is_public, addresses)):
        raise WebError(f"{host} is a private address; set allow_private to follow such links")
    return addresses


def _checked_socket(connection: HTTPConnection) -> socket.socket:
    """The address that was checked is the one connected to, so DNS cannot change in between."""
    *others, last = public_addresses(connection.host)
    for address in others:
        try:
            return create_connection((address, connection.port), connection.timeout)
        except OSError:
            continue
    return create_connection((last, connection.port), connection.timeout)


class _Plain(HTTPConnectionPool):
    ConnectionCls = type("Checked", (HTTPConnection,), {"_new_conn": _checked_socket})


class _Secure(HTTPSConnectionPool):
    ConnectionCls = type("Checked", (HTTPSConnection,), {"_new_conn": _checked_socket})


class PublicOnly(HTTPAdapter):
    def init_poolmanager(self, *arguments: Any, **settings: Any) -> None:
        super().init_poolmanager(*arguments, **settings)
        self.poolmanager.pool_classes_by_scheme = {"http": _Plain, "https": _Secure}

    def send(self, request: Any, *arguments: Any, **settings: Any) -> Any:
        if any(name != "no" for name in settings.get("proxies") or ()):
            public_addresses(urlsplit(request.url).hostname or "")  # the proxy connects, not we
        return super().send(request, *arguments, **settings)
