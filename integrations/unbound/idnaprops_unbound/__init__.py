"""Puts each query's name to the guard in Unbound's Python module. See the README beside it."""

import ipaddress
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import unboundmodule as unbound

from . import cache
from .cache import QueryState
from .guard import Finding, Guard, rule_name

# RFC 8914 sections 2 and 4.16.
OPTION_EXTENDED_ERROR = 15
BLOCKED = (15).to_bytes(2, "big")


def waiting_clients(query: QueryState) -> Iterator[str]:
    """Clients that ask the same share one query. Unbound's own queries have none."""
    reply = query.mesh_info.reply_list
    while reply:
        yield reply.query_reply.addr
        reply = reply.next


def block(query: QueryState, finding: Finding) -> None:
    query.return_msg = None
    query.return_rcode = finding.action
    error = bytearray(BLOCKED + rule_name(finding.status).encode())
    unbound.edns_opt_list_append(
        query.edns_opts_front_out, OPTION_EXTENDED_ERROR, error, query.region
    )


class Module:
    """Unbound answers from its cache before any module runs. So this keeps a name at fault out of
    the cache, unless the name is only counted and the operator has set `cache_counted`."""

    def __init__(
        self, exempt: Iterable[str], cache_counted: bool, settings: dict[str, object]
    ) -> None:
        self.exempt_text, self.cache_counted, self.settings = exempt, cache_counted, settings

    def init(self, module: int, environment: object) -> bool:
        try:
            if module != 0:
                # An earlier module could cache an answer after this one has finished with it.
                raise ValueError("python must be first in module-config")
            if isinstance(self.exempt_text, str):
                raise TypeError("exempt must be a list of addresses and networks")
            if not isinstance(self.cache_counted, bool):
                raise TypeError("cache_counted must be True or False")
            self.exempt = [ipaddress.ip_network(text, strict=False) for text in self.exempt_text]
            self.guard = Guard("unbound", self.settings)
        except (TypeError, ValueError) as problem:
            unbound.log_err(f"idnaprops: {problem}")
            # Unbound ignores this function's result, and stops only for an exception.
            raise
        if self.guard.problem:
            unbound.log_err(f"idnaprops: {self.guard.problem}; the previous policy stays in force")
        return True

    def deinit(self, module: int) -> bool:
        """A module cannot add to Unbound's statistics, so its counts end up in the log."""
        if hasattr(self, "guard"):
            counts = self.guard.counts()
            unbound.log_info(f"idnaprops: unloading, total={sum(counts.values())}")
            for rule in filter(counts.get, counts):
                unbound.log_info(f"idnaprops: rule[{rule}] = {counts[rule]}")
            self.guard.free()
        return True

    def inform_super(self, module: int, query: QueryState, parent: QueryState, data: Any) -> bool:
        return True

    def operate(self, module: int, event: int, query: QueryState, data: dict[str, Any]) -> bool:
        """Runs before and after each lookup. Each of Unbound's structures that is read costs a
        Python object, so the usual query reads as few as it can."""
        if event == unbound.MODULE_EVENT_MODDONE:
            for target in cache.alias_targets(query):
                self.forget_if_at_fault(query, target)
            if not data:
                # Unbound's own lookups reach this module only now.
                self.forget_if_at_fault(query, query.qinfo.qname)
            elif suspect := data["suspect"]:
                self.forget_if_at_fault(query, suspect)
                # Other clients may have joined the query while it was resolved.
                if finding := data["finding"]:
                    self.enforce(query, finding)
            state = unbound.MODULE_FINISHED
        elif event == unbound.MODULE_EVENT_NEW or event == unbound.MODULE_EVENT_PASS:
            state, name, data["suspect"] = unbound.MODULE_WAIT_MODULE, query.qinfo.qname, None
            if self.guard.may_find_fault(name) and self.judge(query, name, data):
                state = unbound.MODULE_FINISHED
        else:
            state = unbound.MODULE_ERROR
        query.set_ext_state(module, state)
        return True

    def judge(self, query: QueryState, name: bytes, data: dict[str, Any]) -> bool:
        """Says whether it has blocked the query. For after the lookup, it leaves the finding in
        `data`, and as "suspect" the longest of the name and its parents that may be at fault."""
        finding = data["finding"] = self.guard.check(name)
        data["suspect"] = name if finding else cache.parent(name)
        if not self.may_be_cached(finding):
            query.no_cache_store = 1
        return bool(finding and finding.action and self.enforce(query, finding))

    def may_be_cached(self, finding: Finding | None) -> bool:
        return finding is None or (self.cache_counted and not finding.action)

    def is_exempt(self, client: str) -> bool:
        return any(ipaddress.ip_address(client) in network for network in self.exempt)

    def enforce(self, query: QueryState, finding: Finding) -> bool:
        """Reports each client that is not exempt, and says whether there was one."""
        clients = [client for client in waiting_clients(query) if not self.is_exempt(client)]
        for client in clients:
            if line := self.guard.record(finding, query.qinfo.qname, client):
                unbound.log_info(line)
        if clients and finding.action:
            block(query, finding)
        return bool(clients)

    def forget_if_at_fault(self, query: QueryState, name: bytes) -> None:
        """Takes a name and its parents out of the cache, where they are at fault.

        no_cache_store is not enough: subnetcache and dns64 ignore it, and it comes too late for
        Unbound's own lookups and for a CNAME's target. The parents are there because Unbound asks
        for the address of each, to minimise its queries."""
        while name != cache.ROOT and self.guard.may_find_fault(name):
            if not self.may_be_cached(self.guard.check(name)):
                for record_type in {query.qinfo.qtype, unbound.RR_TYPE_A}:
                    cache.forget(query, name, record_type)
            name = cache.parent(name)


def hooks(
    *, exempt: Iterable[str] = (), cache_counted: bool = False, **settings: object
) -> tuple[Callable[..., bool], ...]:
    """The functions that Unbound looks for: init_standard, deinit, operate and inform_super."""
    module = Module(exempt, cache_counted, settings)
    return module.init, module.deinit, module.operate, module.inform_super
