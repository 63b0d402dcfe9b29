"""Drives Knot DNS with dnsperf over the corpus, with and without the module.

Fails if a query is lost, or if the names refused are not exactly the invalid ones.
See docs/servers.md for the method.
"""

import argparse
import ctypes
import itertools
import os
import random
import re
import signal
import statistics
import subprocess
import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from processes import LOOPBACK, PATIENCE
from servers import Knot

ASCII_NAMES_PER_IDN = 9
OURS = ("knot.so", "libidnaprops.so")


class Workload:
    def __init__(self, corpus: Path, idn_count: int | None, folder: Path) -> None:
        shuffle = random.Random(1).shuffle
        idns = (corpus / "idn-real-ace.txt").read_text().split()
        shuffle(idns)
        idns = idns[:idn_count]
        ascii_names = itertools.cycle((corpus / "ascii-real.txt").read_text().split())
        self.names = idns + list(itertools.islice(ascii_names, ASCII_NAMES_PER_IDN * len(idns)))
        shuffle(self.names)
        self.invalid = invalid_among(self.names)
        self.folder = folder
        self.queries = folder / "queries"
        self.queries.write_text("".join(f"{name} A\n" for name in self.names))

    def server(self, with_module: bool) -> Knot:
        """One UDP worker, and a root zone that holds every name."""
        knot = Knot().serving_every_name().edit("    rundir", "    udp-workers: 1\n    rundir")
        records = (f"{name}. A 192.0.2.1\n" for name in sorted({*self.names, "ready.example"}))
        knot.files["example.zone"] += "".join(records)
        return knot if with_module else knot.without_check()

    def drive(self, knot: Knot, with_module: bool, *flags: str) -> str:
        """Sends each query once, and checks the count of each response code."""
        target = ["-s", LOOPBACK, "-p", str(knot.port), "-d", str(self.queries)]
        pace = ["-n", "1", "-q", "50", "-t", str(PATIENCE)]
        report = subprocess.check_output(["dnsperf", *target, *pace, *flags], text=True)
        codes = {code: int(count) for code, count in re.findall(r"([A-Z]+) (\d+) \(", report)}
        refused = self.invalid.total() if with_module else 0
        if Counter(codes) != Counter(NOERROR=len(self.names) - refused, REFUSED=refused):
            raise SystemExit(f"expected {refused} refusals and no loss:\n{report[-1000:]}")
        return report


def invalid_among(names: list[str]) -> Counter[str]:
    """By the library's entry point for text, which the module does not use."""
    check = ctypes.CDLL("libidnaprops.so.1").idna_check_name
    check.argtypes = [ctypes.c_char_p, ctypes.c_size_t, ctypes.c_void_p, ctypes.c_void_p]
    return Counter(name for name in names if check(name.encode(), len(name), None, None) != 0)


def check_refusals(work: Workload) -> None:
    with work.server(True).start() as knot:
        report = work.drive(knot, True, "-v")
        refused = Counter(re.findall(r"^> REFUSED (\S+)", report, re.MULTILINE))
        if not refused or refused != work.invalid or knot.count() != refused.total():
            raise SystemExit(f"wrong refusals: {refused - work.invalid}, {work.invalid - refused}")
    print(f"{len(work.names)} queries, none lost; exactly the {refused.total()} invalid refused")


def spread(values: Sequence[float], style: str) -> str:
    middle, low, high = statistics.median(values), min(values), max(values)
    return f"{middle:{style}} ({low:{style}} to {high:{style}})"


def measure_throughput(work: Workload, rounds: int) -> None:
    rates: dict[bool, list[float]] = {False: [], True: []}
    with work.server(False).start() as plain, work.server(True).start() as checking:
        for index in range(rounds):
            for with_module in (False, True) if index % 2 else (True, False):
                report = work.drive(checking if with_module else plain, with_module)
                rates[with_module].append(float(report.split("Queries per second:")[1].split()[0]))
    ratios = [on / off for on, off in zip(rates[True], rates[False], strict=True)]
    print(f"queries a second without the module: {spread(rates[False], ',.0f')}")
    print(f"queries a second with the module:    {spread(rates[True], ',.0f')}")
    print(f"ratio within a round:                {spread(ratios, '.3f')}")


def count_instructions(work: Workload, with_module: bool) -> float:
    """User-space instructions for each query, in the whole server, once the zone is loaded."""
    counts = work.folder / "callgrind.out"
    callgrind = ["valgrind", "--tool=callgrind", "--instr-atstart=no"]
    with work.server(with_module).start([*callgrind, f"--callgrind-out-file={counts}"]) as knot:
        knot.run("callgrind_control", "--instr=on", str(knot.process.pid))
        work.drive(knot, with_module)
        knot.run("callgrind_control", "--instr=off", str(knot.process.pid))
    (total,) = re.findall(r"^totals: (\d+)", counts.read_text(), re.MULTILINE)
    return int(total) / len(work.names)


def measure_instructions(work: Workload) -> None:
    without, with_module = count_instructions(work, False), count_instructions(work, True)
    print(
        f"user-space instructions a query: {without:.0f} without, {with_module:.0f} with;"
        f" the module is {1 - without / with_module:.1%}"
    )


def measure_samples(work: Workload, rounds: int) -> None:
    """The share of the server's CPU time, in the kernel too, that is spent in our two objects."""
    data = str(work.folder / "perf.data")
    with work.server(True).start() as knot:
        record = ["perf", "record", "-q", "-e", "cpu-clock", "-F", "10000", "-o", data]
        with subprocess.Popen([*record, "-p", str(knot.process.pid)]) as perf:
            try:
                for _ in range(rounds):
                    work.drive(knot, True)
            finally:
                perf.send_signal(signal.SIGINT)
    samples = subprocess.check_output(["perf", "script", "-i", data, "-F", "ip,dso"], text=True)
    objects = [Path(path).name for path in re.findall(r"\((.*)\)", samples)]
    ours = sum(name.startswith(OURS) for name in objects)
    user = sum(not name.startswith("[kernel") for name in objects)
    print(
        f"profile samples: {ours} of {len(objects)} in the module and the library,"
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
        work = Workload(Path(os.environ["IDNAPROPS_DATA"], "corpus"), arguments.idns, Path(folder))
        check_refusals(work)
        measure_throughput(work, arguments.rounds)
        if arguments.instructions:
            measure_instructions(work)
        if arguments.samples:
            measure_samples(work, arguments.rounds)


if __name__ == "__main__":
    main()
