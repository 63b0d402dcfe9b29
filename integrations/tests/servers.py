"""The five DNS servers, each run from the configuration and the commands on its page."""

import os
import re
import socket
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Self

import dns.exception
import dns.message
import dns.name
import dns.query
import dns.rcode

from pages import INTEGRATIONS, Page, replace_once
from processes import LOOPBACK, PATIENCE, free_port, running


class Server:
    folder: str
    program: str
    settings_file: str
    # Patterns for the page's settings, and for what switches the check on.
    settings_pattern: str
    hook_pattern: str

    def __init__(self) -> None:
        self.page = Page(self.folder)
        self.files = self.page.files()
        self.files["example.zone"] = (INTEGRATIONS / "example.zone").read_text()
        self.port = free_port()

    def spell(self, name: str, value: str | int | bool) -> str:
        """One line of settings."""
        raise NotImplementedError

    def count(self) -> int:
        """The invalid names so far, as the page says to read them."""
        raise NotImplementedError

    def edit(self, pattern: str, replacement: str, file: str = "") -> Self:
        file = file or self.settings_file
        self.files[file] = replace_once(pattern, replacement, self.files[file])
        return self

    def configure(self, **settings: str | int | bool) -> Self:
        lines = "".join(self.spell(name, value) for name, value in settings.items())
        return self.edit(self.settings_pattern, lines)

    def without_check(self) -> Self:
        return self.edit(self.hook_pattern, "")

    def serving_every_name(self) -> Self:
        return self

    def localize(self, text: str) -> str:
        prefix = os.environ["IDNAPROPS_PREFIX"]
        return re.sub(r"\b5300\b", str(self.port), text).replace("/usr/local", prefix)

    @contextmanager
    def start(self, wrapper: Sequence[str] = ()) -> Iterator[Self]:
        # Short, because the path of a control socket is limited.
        with tempfile.TemporaryDirectory(prefix="idn") as folder:
            self.directory = Path(folder)
            for name, text in self.files.items():
                (self.directory / name).write_text(self.localize(text))
            command = [*wrapper, *self.page.command(self.program)]
            with running(command, self.directory / "log", self.is_ready) as self.process:
                yield self

    def is_ready(self) -> bool:
        probe = dns.message.make_query("ready.example", "A")
        try:
            answer = dns.query.tcp(probe, LOOPBACK, port=self.port, timeout=1)
        except (OSError, EOFError, dns.exception.Timeout):
            return False
        return bool(answer.answer)

    def send(self, query: dns.message.Message, tcp: bool = False) -> dns.message.Message:
        transport = dns.query.tcp if tcp else dns.query.udp
        return transport(query, LOOPBACK, port=self.port, timeout=PATIENCE)

    def ask(self, name: str, kind: str = "A", tcp: bool = False) -> dns.message.Message:
        """`name` is ASCII, with the escapes of a zone file."""
        wire_name = dns.name.from_text(name.encode("ascii"))
        return self.send(dns.message.make_query(wire_name, kind, want_dnssec=True), tcp)

    def rcode(self, name: str, kind: str = "A", tcp: bool = False) -> str:
        return dns.rcode.to_text(self.ask(name, kind, tcp).rcode())

    def run(self, *command: str) -> str:
        words = [self.localize(word) for word in command]
        return subprocess.check_output(words, cwd=self.directory, text=True, timeout=PATIENCE)

    def log(self) -> bytes:
        return (self.directory / "log").read_bytes()

    def reports(self) -> list[str]:
        """What follows "invalid IDN: " in each line of the log."""
        return re.findall(r"invalid IDN: (.*)", self.log().decode(errors="replace"))


class Knot(Server):
    folder, program, settings_file = "knot", "knotd", "knot.conf"
    settings_pattern = r"    action:.*log-rate: 10\n"
    hook_pattern = r"    global-module: \S+\n"

    def spell(self, name: str, value: str | int | bool) -> str:
        return f"    {name.replace('_', '-')}: {str(value).lower()}\n"

    def serving_every_name(self) -> Self:
        return self.edit("domain: example", "domain: .")

    def control(self, *arguments: str) -> str:
        return self.run("/usr/sbin/knotc", "-c", "knot.conf", *arguments)

    def count(self) -> int:
        return int(self.control("-f", "stats", "mod-idnaprops.invalid").split()[-1])


class Bind(Server):
    folder, program, settings_file = "bind", "named", "named.conf"
    settings_pattern = r"    action .*log-rate 10;\n"
    hook_pattern = r"plugin query .*?\n};"

    def spell(self, name: str, value: str | int | bool) -> str:
        return f"    {name.replace('_', '-')} {str(value).lower()};\n"

    def serving_every_name(self) -> Self:
        return self.edit('zone "example"', 'zone "."')

    def count(self) -> int:
        return max(map(int, re.findall(rb"invalid IDN: total=(\d+)", self.log())), default=0)


class LuaServer(Server):
    settings_pattern = r"  action = .*log_rate = 10,\n"

    def spell(self, name: str, value: str | int | bool) -> str:
        text = f'"{value}"' if isinstance(value, str) else str(value).lower()
        return f"  {name} = {text},\n"


class Dnsdist(LuaServer):
    folder, program, settings_file = "dnsdist", "dnsdist", "dnsdist.conf"
    hook_pattern = r"require.*?\n}\)"

    def __init__(self) -> None:
        super().__init__()
        key = "A" * 43 + "="
        self.files["dnsdist.conf"] += f'controlSocket("{LOOPBACK}:{free_port()}") setKey("{key}")'

    def count(self) -> int:
        rules = self.run("dnsdist", "-C", "dnsdist.conf", "-c", "-e", "showRules()")
        (matches,) = re.findall(r"idnaprops +(\d+)", rules)
        return int(matches)


class KnotResolver(LuaServer):
    folder, program, settings_file = "knot-resolver", "kresd", "kresd.conf"
    hook_pattern = r"policy.add\(require.*?\n}\)\)"

    def count(self) -> int:
        with socket.socket(socket.AF_UNIX) as control:
            control.settimeout(PATIENCE)
            control.connect(str(self.directory / "control" / str(self.process.pid)))
            control.sendall(b"policy.rules[1].count\n")
            return int(control.makefile().readline().strip("> \n"))


class Recursor(LuaServer):
    folder, program, settings_file = "pdns-recursor", "pdns_recursor", "idn.lua"
    hook_pattern = r"gettag_ffi.*\)"

    def count(self) -> int:
        return int(self.run(*self.page.command("rec_control")))


ALL: list[type[Server]] = [Knot, Bind, Dnsdist, KnotResolver, Recursor]
