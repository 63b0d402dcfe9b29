"""Finding the names that a query has put in Unbound's cache, and taking them out."""

import sys
from typing import Any

import unboundmodule as unbound

# Unbound's structures come through SWIG, which gives them no types.
QueryState = Any

ROOT = b"\0"
# Unbound keeps a record's data after two bytes of length.
LENGTH_BYTES = 2
CNAME_IN_NETWORK_ORDER = int.from_bytes(unbound.RR_TYPE_CNAME.to_bytes(2, "big"), sys.byteorder)


def alias_targets(query: QueryState) -> list[bytes]:
    """The wire name that each CNAME in the query's answer leads to."""
    targets = []
    if (message := query.return_msg) and (answer := message.rep):
        for index in range(answer.an_numrrsets):
            rrset = answer.rrsets[index]
            if rrset.rk.type == CNAME_IN_NETWORK_ORDER:
                targets.append(rrset.entry.data.rr_data[0][LENGTH_BYTES:])
    return targets


def parent(name: bytes) -> bytes:
    """A wire name without its first label. The root is its own parent."""
    return name[1 + name[0] :] or ROOT


def as_text(name: bytes) -> str:
    """A wire name with each octet as an escape of a zone file."""
    text = ""
    while name != ROOT:
        text += "".join(f"\\{octet:03}" for octet in name[1 : 1 + name[0]]) + "."
        name = parent(name)
    return text


def forget(query: QueryState, name: bytes, record_type: int) -> None:
    """Puts an expired failure in the place of any answer that is cached for a name."""
    answer = query.return_msg
    flags = unbound.PKT_QR | unbound.PKT_RA
    # Making a message is the only way to get the cache's key for another name. It is stored first
    # because Unbound logs each attempt to expire what is not there.
    empty = unbound.DNSMessage(as_text(name), record_type, query.qinfo.qclass, flags)
    if empty.set_return_msg(query):
        # With serve-expired, Unbound would serve anything but a failure.
        query.return_msg.rep.flags |= unbound.RCODE_SERVFAIL
        unbound.storeQueryInCache(query, query.return_msg.qinfo, query.return_msg.rep, 0)
        unbound.invalidateQueryInCache(query, query.return_msg.qinfo)
    query.return_msg = answer
