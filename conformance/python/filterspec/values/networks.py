"""Values of the type `inet`."""
import re
from ipaddress import IPv4Interface, IPv6Interface, ip_interface

from ..errors import invalid

Inet = IPv4Interface | IPv6Interface


def read_inet(text: str) -> Inet:
    # The module would also take a netmask or a zone.
    if re.fullmatch(r"[0-9A-Fa-f:.]+(/(0|[1-9][0-9]{0,2}))?", text):
        try:
            return ip_interface(text)
        except ValueError:
            pass
    raise invalid("Expected an IP address.")


def write_inet(value: Inet) -> str:
    mapped = value.ip.ipv4_mapped if isinstance(value, IPv6Interface) else None
    address = str(value.ip) if mapped is None else f"::ffff:{mapped}"
    return address if value.network.prefixlen == value.max_prefixlen else f"{address}/{value.network.prefixlen}"


def relates(op: str, field: Inet, literal: Inet) -> bool:
    inner, outer = (field.network, literal.network) if op.startswith("inside") else (literal.network, field.network)
    longer_by = inner.prefixlen - outer.prefixlen
    return inner.network_address in outer and longer_by >= (0 if op.endswith("eq") else 1)
