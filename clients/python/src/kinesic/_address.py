"""Which address a request comes from."""

import re
from collections.abc import Iterable
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

#: Stands for a proxy that connects through a Unix socket, and so has no address.
UNIX = "unix"

_BRACKETED = re.compile(r"\[(.*)\](?::\d+)?")
_IPV4 = re.compile(r"(?:::ffff:)?(\d+(?:\.\d+){3})(?::\d+)?", re.IGNORECASE)

Address = IPv4Address | IPv6Address


class TrustedProxies:
    """Each entry is an address, a network such as ``10.0.0.0/8``, or ``unix``."""

    def __init__(self, entries: Iterable[str] = ()) -> None:
        listed = entries.split(",") if isinstance(entries, str) else entries
        names = {entry.strip() for entry in listed}
        self._unix = UNIX in names
        self._networks = [ip_network(name, strict=False) for name in names - {UNIX, ""}]

    def client_address(self, peer: str | None, forwarded_for: str | None) -> str | None:
        """The first address, from the right, that is not a trusted proxy.

        Each proxy appends the address that it saw to ``X-Forwarded-For``, so only that end can be
        believed. Join repeated header lines with commas.
        """
        client = parse_address(peer or "")
        for hop in reversed((forwarded_for or "").split(",")):
            address = parse_address(hop)
            if address is None or not self._trusts(client):
                break
            client = address
        return None if client is None else str(client)

    def _trusts(self, address: Address | None) -> bool:
        if address is None:
            return self._unix
        return any(address in network for network in self._networks)


def parse_address(text: str) -> Address | None:
    """Drops brackets, a port, a zone and the IPv4-mapped prefix."""
    host = text.strip()
    for wrapping in (_BRACKETED, _IPV4):
        if match := wrapping.fullmatch(host):
            host = match[1]
    try:
        return ip_address(host.partition("%")[0])
    except ValueError:
        return None
