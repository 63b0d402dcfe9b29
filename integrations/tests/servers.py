"""The DNS servers, each run from the configuration and the commands on its page."""

import json
import os
import re
import shlex
import signal
import socket
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Self

import dns.exception
import dns.message
import dns.name
import dns.query
import dns.rcode

from pages import INTEGRATIONS, Page, replace_once
from processes import LOOPBACK, PATIENCE, free_port, running, wait_until

# The client that each page exempts.
EXEMPT = "127.0.0.2"

# Where run-servers has put the C plug-ins: by default, those for Debian 12.
PLUG_INS = os.environ.get("IDNAPROPS_LIBDIR") or str(
    INTEGRATIONS.parent / "target/integrations/plug-ins-12"
)

Setting = str | int | bool | list[str]


@cache
def version_of(program: str, flag: str) -> tuple[int, int]:
    text = subprocess.run([program, flag], capture_output=True, text=True, check=False)
    major, minor = re.findall(r"(\d+)\.(\d+)\.\d", text.stdout + text.stderr)[0]
    return int(major), int(minor)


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
        self.address, self.port = LOOPBACK, free_port()
        # What stands for each port that the page names.
        self.ports = {"5300": self.port}

    def spell(self, name: str, value: Setting) -> str:
        """One line of settings."""
        raise NotImplementedError

    def count(self) -> int:
        """The names at fault so far, as the page says to read them. Here that is from the log."""
        return max(map(int, re.findall(r"IDN: total=(\d+)", self.text_log())), default=0)

    def count_of(self, rule: str) -> int:
        """Here the first reload writes it to the log."""
        if "idnaprops: unloading" not in self.text_log():
            self.reload()
        wait_until(lambda: f"idnaprops: rule[{rule}] = " in self.text_log())
        return int(re.findall(rf"idnaprops: rule\[{rule}\] = (\d+)", self.text_log())[0])

    def reload(self) -> str:
        """Returns, once the reload has succeeded or failed, what the operator is told directly."""
        raise NotImplementedError

    def edit(self, pattern: str, replacement: str, file: str = "") -> Self:
        file = file or self.settings_file
        self.files[file] = replace_once(pattern, replacement, self.files[file])
        return self

    def configure(self, **settings: Setting) -> Self:
        lines = "".join(self.spell(name, value) for name, value in settings.items())
        return self.edit(self.settings_pattern, lines)

    def with_policy(self, text: str) -> Self:
        self.files["idn.policy"] = text
        return self

    def without_check(self) -> Self:
        return self.edit(self.hook_pattern, "")

    def serving_every_name(self) -> Self:
        return self

    def on_ipv6(self) -> Self:
        self.address = "::1"
        for name, text in self.files.items():
            text = text.replace(f"{LOOPBACK}:5300", "[::1]:5300")
            self.files[name] = re.sub(rf'{LOOPBACK}(?=@5300|", 5300)', "::1", text)
        return self

    def localize(self, text: str) -> str:
        ports = rf"(?<=[@:#= ])({'|'.join(self.ports)})\b"
        text = re.sub(ports, lambda port: str(self.ports[port[0]]), text)
        return text.replace("/usr/local/lib", PLUG_INS)

    def write(self, name: str, text: str) -> None:
        """Changes a file of the running server."""
        (self.directory / name).write_text(text)

    def save(self) -> None:
        for name, text in self.files.items():
            self.write(name, self.localize(text))

    @contextmanager
    def start(self, wrapper: Sequence[str] = ()) -> Iterator[Self]:
        # Short, because the path of a control socket is limited.
        with tempfile.TemporaryDirectory(prefix="idn") as folder:
            self.directory = Path(folder)
            self.save()
            command = [*wrapper, *self.command(f"{self.program} -")]
            with running(command, self.directory / "log", self.is_ready) as self.process:
                yield self

    def is_ready(self) -> bool:
        probe = dns.message.make_query("ready.example", "A")
        try:
            answer = dns.query.tcp(probe, self.address, port=self.port, timeout=1)
        except (OSError, EOFError, dns.exception.Timeout):
            return False
        return bool(answer.answer) and self.takes_commands()

    def takes_commands(self) -> bool:
        """A server may answer queries before its control channel is open."""
        return True

    def send(
        self, query: dns.message.Message, tcp: bool = False, client: str | None = None
    ) -> dns.message.Message:
        transport = dns.query.tcp if tcp else dns.query.udp
        return transport(query, self.address, port=self.port, timeout=PATIENCE, source=client)

    def ask(
        self, name: str, kind: str = "A", tcp: bool = False, client: str | None = None
    ) -> dns.message.Message:
        """`name` is ASCII, with the escapes of a zone file."""
        wire_name = dns.name.from_text(name.encode("ascii"))
        return self.send(dns.message.make_query(wire_name, kind, want_dnssec=True), tcp, client)

    def rcode(
        self, name: str, kind: str = "A", tcp: bool = False, client: str | None = None
    ) -> str:
        return dns.rcode.to_text(self.ask(name, kind, tcp, client).rcode())

    def command(self, words: str) -> list[str]:
        """The page's one command that has these words."""
        return shlex.split(self.localize(self.page.block("sh", words)))

    def run(self, *command: str, check: bool = True) -> str:
        return subprocess.run(
            command,
            cwd=self.directory,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=PATIENCE,
            check=check,
        ).stdout

    def hang_up(self, outcome: str) -> str:
        """Sends SIGHUP, and waits for one more match of `outcome` in the log."""
        before = len(re.findall(outcome, self.text_log()))
        self.process.send_signal(signal.SIGHUP)
        wait_until(lambda: len(re.findall(outcome, self.text_log())) > before)
        return ""

    def log(self) -> bytes:
        return (self.directory / "log").read_bytes()

    def text_log(self) -> str:
        return self.log().decode(errors="replace")

    def reports(self) -> list[str]:
        """Our part of each line that the guard has logged."""
        return re.findall(r'(?:invalid|deceptive) IDN: [^"\n]*', self.text_log())

    def resident_bytes(self) -> int:
        pages = Path(f"/proc/{self.process.pid}/statm").read_text().split()[1]
        return int(pages) * os.sysconf("SC_PAGE_SIZE")


class Knot(Server):
    folder, program, settings_file = "knot", "knotd", "knot.conf"
    settings_pattern = r"(?<=mod-idnaprops:\n  - id: default\n)(    [^\n]*\n)*"
    hook_pattern = r"    global-module: \S+\n"

    def spell(self, name: str, value: Setting) -> str:
        return f"    {name.replace('_', '-')}: {json.dumps(value)}\n"

    def serving_every_name(self) -> Self:
        return self.edit("domain: example", "domain: .")

    def control(self, *arguments: str, check: bool = True) -> str:
        return self.run("/usr/sbin/knotc", "-s", "knot.sock", *arguments, check=check)

    def takes_commands(self) -> bool:
        return "Running" in self.control("status", check=False)

    def counter(self, name: str) -> int:
        shown = self.control("-f", "stats", "mod-idnaprops")
        return int(shown.split(f"mod-idnaprops.{name} = ")[1].split()[0])

    def count(self) -> int:
        return self.counter("invalid") + self.counter("deceptive")

    def count_of(self, rule: str) -> int:
        return self.counter(f"rule[{rule}]")

    def reload(self) -> str:
        return self.control("reload", check=False)


class Bind(Server):
    folder, program, settings_file = "bind", "named", "named.conf"
    settings_pattern = r'(?<=bind\.so" {\n)(    [^\n]*\n)*'
    hook_pattern = r"plugin query .*?\n};"

    def spell(self, name: str, value: Setting) -> str:
        text = f"{{ {'; '.join(value)}; }}" if isinstance(value, list) else str(value).lower()
        return f"    {name.replace('_', '-')} {text};\n"

    def serving_every_name(self) -> Self:
        return self.edit('zone "example"', 'zone "."')

    def on_ipv6(self) -> Self:
        return super().on_ipv6().edit("v6 { none; }", "v6 port 5300 { ::1; }")

    def takes_commands(self) -> bool:
        return " running\n" in self.text_log()

    def reload(self) -> str:
        return self.hang_up(r" running\n|reloading configuration failed")


class LuaServer(Server):
    settings_pattern = r"(?<=\(\{\n)(  \w+ = [^\n]*\n)*(?=\}\)\)?\n)"

    def spell(self, name: str, value: Setting) -> str:
        return f"  {name} = {json.dumps(value).replace('[', '{').replace(']', '}')},\n"


class Dnsdist(LuaServer):
    folder, program, settings_file = "dnsdist", "dnsdist --supervised", "dnsdist.conf"
    hook_pattern = r"require.*?\n}\)"

    def __init__(self) -> None:
        super().__init__()
        self.ports["5199"] = free_port()

    @staticmethod
    def version() -> tuple[int, int]:
        return version_of("dnsdist", "--version")

    def takes_commands(self) -> bool:
        with socket.socket() as console:
            return console.connect_ex((LOOPBACK, self.ports["5199"])) == 0

    def console(self, line: str) -> str:
        lines = re.findall(r"(?:controlSocket|setKey).*\n", self.files["dnsdist.conf"])
        self.write("console.conf", self.localize("".join(lines)))
        return self.run("dnsdist", "-C", "console.conf", "-c", "-e", line)

    def count(self) -> int:
        (matches,) = re.findall(r"idnaprops +(\d+)", self.console("showRules()"))
        return int(matches)

    def count_of(self, rule: str) -> int:
        return int(re.findall(rf"idnaprops-rule-{rule}\s+(\d+)", self.console("dumpStats()"))[0])

    def reload(self) -> str:
        return self.run(*self.command("reload()"), check=False)


class DnsdistWithYaml(Dnsdist):
    settings_file = "dnsdist.lua"

    def command(self, words: str) -> list[str]:
        return [word.replace("dnsdist.conf", "dnsdist.yml") for word in super().command(words)]


class KnotResolver(LuaServer):
    folder, program, settings_file = "knot-resolver", "kresd", "kresd.conf"
    hook_pattern = r"policy.add\(require.*?\n}\)\)"

    def shell(self, words: str) -> str:
        # By itself, socat waits only half a second for the reply.
        line = self.page.block("sh", words).replace("socat", f"socat -t {PATIENCE}")
        return self.run("sh", "-c", line)

    def count(self) -> int:
        counts = re.findall(r"idnaprops-(?:invalid|deceptive)'\] = (\d+)", self.shell("stats.list"))
        return sum(map(int, counts))

    def count_of(self, rule: str) -> int:
        return int(re.findall(rf"idnaprops-rule-{rule}'\] = (\d+)", self.shell("stats.list"))[0])

    def reload(self) -> str:
        return self.shell("reload()")


class KnotResolver6(KnotResolver):
    program, settings_file = "knot-resolver", "config.yaml"

    def takes_commands(self) -> bool:
        with socket.socket(socket.AF_UNIX) as manager:
            return manager.connect_ex(str(self.directory / "api.sock")) == 0

    def control(self, *arguments: str, check: bool = True) -> str:
        return self.run("kresctl", "-c", "config.yaml", *arguments, check=check)

    def count_of(self, rule: str) -> int:
        metrics = self.run(*self.command(" metrics"))
        return sum(map(int, re.findall(rf'"idnaprops-rule-{rule}": (\d+)', metrics)))


class Recursor(LuaServer):
    folder, program, settings_file = "pdns-recursor", "pdns_recursor", "idn.lua"
    hook_pattern = r"gettag_ffi.*\)"

    def on_one_thread(self) -> Self:
        self.edit("socket-dir", "threads=1\nsocket-dir", "recursor.conf")
        return self.edit("  socket_dir", "  threads: 1\n  socket_dir", "recursor.yml")

    def takes_commands(self) -> bool:
        return "pong" in self.run("rec_control", "--config-dir=.", "ping", check=False)

    def metrics(self, *names: str) -> int:
        command = self.command(" get ")[:-1]
        return sum(map(int, self.run(*command, *(f"idnaprops-{name}" for name in names)).split()))

    def count(self) -> int:
        return self.metrics("invalid", "deceptive")

    def count_of(self, rule: str) -> int:
        return self.metrics(f"rule-{rule}")

    def reload(self) -> str:
        return self.run(*self.command("reload-lua-script"), check=False)


class Unbound(Server):
    folder, program, settings_file = "unbound", "unbound", "idn.py"
    settings_pattern = r"(?<=hooks\(\n)(    [^\n]*\n)*"

    def spell(self, name: str, value: Setting) -> str:
        return f"    {name}={value!r},\n"

    def without_check(self) -> Self:
        return self.edit("python iterator", "iterator", "unbound.conf")

    @staticmethod
    def version() -> tuple[int, int]:
        return version_of("/usr/sbin/unbound", "-V")

    def with_remote_control(self) -> Self:
        self.ports["5199"] = free_port()
        settings = ["enable: yes", "use-cert: no", f"interface: {LOOPBACK}", "port: 5199"]
        lines = "".join(f"    control-{setting}\n" for setting in settings)
        return self.edit("\npython:", f"\nremote-control:\n{lines}\npython:", "unbound.conf")

    def control(self, *arguments: str) -> str:
        return self.run("/usr/sbin/unbound-control", "-c", "unbound.conf", *arguments)

    def check_configuration(self) -> str:
        with_python_path = self.command("unbound -")[:2]
        return self.run(*with_python_path, "/usr/sbin/unbound-checkconf", "unbound.conf")

    def forwarding_to(self, port: int) -> Self:
        zone = f'forward-zone:\n    name: "."\n    forward-addr: {LOOPBACK}@{port}\n'
        self.edit("auth-zone:.*", zone, "unbound.conf")
        return self.edit("    do-not-query.*::/0", "    do-not-query-localhost: no", "unbound.conf")

    def localize(self, text: str) -> str:
        python = os.environ["IDNAPROPS_PREFIX"] + "/lib/python3"
        return super().localize(text.replace("/usr/local/lib/python3", python))

    def reload(self) -> str:
        return self.hang_up("start of service|fatal error")


class Dnsmasq(Server):
    folder, program, settings_file = "dnsmasq", "dnsmasq", "dnsmasq.conf"

    def __init__(self, upstream: Server) -> None:
        super().__init__()
        self.ports = {"5300": upstream.port, "5301": self.port}


ALL: list[type[Server]] = [Knot, Bind, Dnsdist, KnotResolver, Recursor, Unbound]
