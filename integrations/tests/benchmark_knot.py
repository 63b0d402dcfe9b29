"""Drives Knot DNS with dnsperf over the corpus: bare, with the module, and with a large policy too.

Fails if a query is lost, or if the names refused are not those that `idnaprops check` fails.
With --instructions, it also fails if the module adds more to a query than its limit.
See docs/servers.md for the method.
"""

import argparse
import re
import signal
import statistics
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from servers import Knot
from workload import PROTECTED_NAMES, Workload, among_ascii_names, protecting_policy, real_idns

BARE, VALIDITY, PROTECTING = "no module", "no policy", f"{PROTECTED_NAMES:,} protected names"
SETUPS = (BARE, VALIDITY, PROTECTING)
INSTRUCTION_LIMITS = {VALIDITY: 200, PROTECTING: 400}
OURS = ("knot.so", "libidnaprops.so")


def server(work: Workload, setup: str) -> Knot:
    """One UDP worker, and a root zone that holds every name."""
    knot = Knot().serving_every_name().edit("    rundir", "    udp-workers: 1\n    rundir")
    records = (f"{name}. A 192.0.2.1\n" for name in sorted({*work.names, "ready.example"}))
    knot.files["example.zone"] += "".join(records)
    if setup == PROTECTING:
        return knot.with_policy(protecting_policy())
    return knot.without_check() if setup == BARE else knot.configure(action="refused")


def check_refusals(work: Workload, setup: str) -> None:
    failures = work.failures(protecting_policy() if setup == PROTECTING else None)
    with server(work, setup).start() as knot:
        refused = work.refusals(knot)
        if refused != failures or knot.count() != refused.total():
            raise SystemExit(f"wrong refusals: {refused - failures}, {failures - refused}")
    print(f"{setup}: {len(work.names)} queries, none lost; exactly {refused.total()} refused")


def spread(values: Sequence[float]) -> str:
    return f"{statistics.median(values):,.0f} ({min(values):,.0f} to {max(values):,.0f})"


def measure_throughput(work: Workload, rounds: int) -> None:
    rates: dict[str, list[float]] = {setup: [] for setup in SETUPS}
    with ExitStack() as stack:
        knots = {setup: stack.enter_context(server(work, setup).start()) for setup in SETUPS}
        for index in range(rounds):
            for setup in SETUPS[:: -1 if index % 2 else 1]:
                report = work.send(knots[setup])
                rates[setup].append(float(report.split("Queries per second:")[1].split()[0]))
    for setup in SETUPS:
        print(f"{setup}: {spread(rates[setup])} queries a second")


def count_instructions(work: Workload, setup: str) -> float:
    """User-space instructions for each query, in the whole server, once the zone is loaded."""
    counts = work.folder / "callgrind.out"
    callgrind = ["valgrind", "--tool=callgrind", "--instr-atstart=no"]
    with server(work, setup).start([*callgrind, f"--callgrind-out-file={counts}"]) as knot:
        knot.run("callgrind_control", "--instr=on", str(knot.process.pid))
        work.send(knot)
        knot.run("callgrind_control", "--instr=off", str(knot.process.pid))
    (total,) = re.findall(r"^totals: (\d+)", counts.read_text(), re.MULTILINE)
    return int(total) / len(work.names)


def measure_instructions(work: Workload) -> None:
    counts = {setup: count_instructions(work, setup) for setup in SETUPS}
    for setup, count in counts.items():
        print(f"{setup}: {count:.0f} instructions a query, {count - counts[BARE]:+.0f}")
    for setup, limit in INSTRUCTION_LIMITS.items():
        if counts[setup] - counts[BARE] > limit:
            raise SystemExit(f"{setup}: the module adds more than {limit} instructions a query")


def measure_samples(work: Workload, setup: str, rounds: int) -> None:
    """The share of the server's CPU time, in the kernel too, that is spent in our two objects."""
    data = str(work.folder / "perf.data")
    with server(work, setup).start() as knot:
        record = ["perf", "record", "-q", "-e", "cpu-clock", "-F", "10000", "-o", data]
        with subprocess.Popen([*record, "-p", str(knot.process.pid)]) as perf:
            try:
                for _ in range(rounds):
                    work.send(knot)
            finally:
                perf.send_signal(signal.SIGINT)
    samples = subprocess.check_output(["perf", "script", "-i", data, "-F", "ip,dso"], text=True)
    objects = [Path(path).name for path in re.findall(r"\((.*)\)", samples)]
    ours = sum(name.startswith(OURS) for name in objects)
    user = sum(not name.startswith("[kernel") for name in objects)
    print(
        f"{setup}: {ours} of {len(objects)} profile samples in the module and the library,"
        f" {ours / len(objects):.2%}; of the {user} in user space, {ours / user:.1%}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--idns", type=int, help="use this many of the corpus's IDNs, not all")
    parser.add_argument("--rounds", type=int, default=10)
    parser.add_argument("--instructions", action="store_true", help="count them with callgrind")
    parser.add_argument("--samples", action="store_true", help="profile with perf")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        work = Workload(among_ascii_names(real_idns(arguments.idns)), Path(folder))
        for setup in VALIDITY, PROTECTING:
            check_refusals(work, setup)
        measure_throughput(work, arguments.rounds)
        if arguments.instructions:
            measure_instructions(work)
        if arguments.samples:
            for setup in VALIDITY, PROTECTING:
                measure_samples(work, setup, arguments.rounds)


if __name__ == "__main__":
    main()
