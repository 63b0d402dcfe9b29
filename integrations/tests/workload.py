"""Real names for dnsperf to send, and the command's verdict on them."""

import itertools
import json
import os
import random
import re
import subprocess
from collections import Counter
from pathlib import Path

from processes import PATIENCE
from servers import Server

ASCII_NAMES_PER_IDN = 9
PROTECTED_NAMES = 10_000


def lines_of(file: str) -> list[str]:
    text = Path(os.environ["IDNAPROPS_DATA"], file).read_text(encoding="utf-8")
    return [line for line in text.splitlines() if not line.startswith("#")]


def real_idns(count: int | None) -> list[str]:
    idns = lines_of("corpus/idn-real-ace.txt")
    random.Random(1).shuffle(idns)
    return idns[:count]


def protecting_policy() -> str:
    """The names that homographs are known to imitate, and then the most popular ones."""
    names = lines_of("deception/abuse-imitated.txt") + lines_of("corpus/ascii-real.txt")
    protected = list(dict.fromkeys(names))[:PROTECTED_NAMES]
    return "invalid refused\ndeceptive refused\n" + "".join(f"protect {it}\n" for it in protected)


def among_ascii_names(idns: list[str]) -> list[str]:
    ascii_names = itertools.cycle(lines_of("corpus/ascii-real.txt"))
    names = idns + list(itertools.islice(ascii_names, ASCII_NAMES_PER_IDN * len(idns)))
    random.Random(1).shuffle(names)
    return names


class Workload:
    def __init__(self, names: list[str], folder: Path) -> None:
        self.names = names
        self.folder = folder
        self.queries = folder / "queries"
        self.queries.write_text("".join(f"{name} A\n" for name in self.names))

    def failures(self, policy: str | None) -> Counter[str]:
        """The names that `idnaprops check` fails."""
        command = ["idnaprops", "check", "--quiet", "--json", "--failures"]
        if policy is not None:
            (self.folder / "policy").write_text(policy)
            command += ["--policy", str(self.folder / "policy")]
        check = subprocess.run(
            command, input="\n".join(self.names), stdout=subprocess.PIPE, text=True, check=False
        )
        if check.returncode != 1:
            raise RuntimeError(f"no name failed: {command} exited with {check.returncode}")
        return Counter(json.loads(line)["input"] for line in check.stdout.splitlines())

    def send(self, server: Server, *flags: str) -> str:
        """Sends each query once, and returns dnsperf's report. A lost query is an error."""
        target = ["-s", server.address, "-p", str(server.port), "-d", str(self.queries)]
        pace = ["-n", "1", "-q", "50", "-t", str(PATIENCE)]
        report = subprocess.check_output(["dnsperf", *target, *pace, *flags], text=True)
        if not re.search(rf"Queries completed: +{len(self.names)} ", report):
            raise RuntimeError(f"queries were lost:\n{report[-1000:]}")
        return report

    def refusals(self, server: Server, *flags: str) -> Counter[str]:
        report = self.send(server, "-v", *flags)
        return Counter(re.findall(r"^> REFUSED (\S+)", report, re.MULTILINE))
