"""Measures Unbound's CPU time for each query: bare, with an empty script, and with the guard.

Fails if a query is lost, or if the guard does not count what it should. Unbound's page has the
method and the figures.
"""

import argparse
import statistics
import tempfile
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from names import HONEST
from servers import Knot, Unbound
from workload import Workload

EMPTY_SCRIPT = """
def init_standard(module, environment): return True
def deinit(module): return True
def inform_super(module, query, parent, data): return True
def operate(module, event, query, data):
    is_done = event == MODULE_EVENT_MODDONE
    query.ext_state[module] = MODULE_FINISHED if is_done else MODULE_WAIT_MODULE
    return True
"""

BARE, EMPTY, GUARD, CACHING = "no module", "empty script", "guard", "cache_counted"
# Queries for one name that wait together share a lookup, so dnsperf's 50 must be for different ones.
REPEATED_NAMES = 100
# The name for each query's number. A name that holds the number is never in the cache.
WORK: dict[str, Callable[[int], str]] = {
    "cache hit": lambda _: "www.shop.example",
    "miss": lambda number: f"www{number}.shop.example",
    "miss of an IDN": lambda number: f"www{number}.{HONEST}",
    "repeated name that is counted": lambda number: (
        f"xn--pypal-4ve.s{number % REPEATED_NAMES}.example"
    ),
}


def server(setup: str, upstream: Knot) -> Unbound:
    unbound = Unbound().forwarding_to(upstream.port).with_policy("protect paypal.com\n")
    if setup == EMPTY:
        unbound.files["idn.py"] = EMPTY_SCRIPT
    elif setup == CACHING:
        unbound.configure(policy="idn.policy", cache_counted=True)
    return unbound.without_check() if setup == BARE else unbound


def microseconds_for_each(work: Workload, unbound: Unbound) -> float:
    """The kernel's own account of the server's one thread."""
    account = Path(f"/proc/{unbound.process.pid}/schedstat")
    before = int(account.read_text().split()[0])
    work.send(unbound)
    return (int(account.read_text().split()[0]) - before) / len(work.names) / 1000


def report(title: str, costs: dict[str, list[float]]) -> None:
    """A difference is taken within each round, where the machine's load was much the same."""
    print(f"{title}, in microseconds:")
    for setup, rounds in costs.items():
        added = statistics.median(a - b for a, b in zip(rounds, costs[EMPTY], strict=True))
        print(f"  {setup:14} {statistics.median(rounds):6.1f} {added:+6.1f} over the {EMPTY}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--queries", type=int, default=500, help="in each round")
    parser.add_argument("--rounds", type=int, default=40)
    arguments = parser.parse_args()
    setups = [BARE, EMPTY, GUARD, CACHING]
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        upstream = stack.enter_context(Knot().without_check().start())
        servers = {setup: stack.enter_context(server(setup, upstream).start()) for setup in setups}
        for title, name in WORK.items():
            costs: dict[str, list[float]] = {setup: [] for setup in setups}
            for index in range(arguments.rounds):
                numbers = range(index * arguments.queries, (index + 1) * arguments.queries)
                work = Workload(list(map(name, numbers)), folder)
                for setup in setups[:: -1 if index % 2 else 1]:
                    costs[setup].append(microseconds_for_each(work, servers[setup]))
            report(title, costs)
        sent = arguments.rounds * arguments.queries
        always, on_misses = (servers[setup].count_of("look-alike") for setup in (GUARD, CACHING))
        if always != sent or not REPEATED_NAMES <= on_misses < 2 * REPEATED_NAMES:
            raise SystemExit(f"of {sent} look-alikes, {always} and {on_misses} were counted")


if __name__ == "__main__":
    main()
