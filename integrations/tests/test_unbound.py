"""What is particular to Unbound."""

import re
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import dns.flags
import dns.message
import dns.opcode
import dns.rcode
import dns.rrset
import pytest

from names import EMOJI, HONEST, LOOK_ALIKE
from processes import LOOPBACK, PATIENCE, Exited, wait_until
from servers import EXEMPT, Knot, Unbound


def test_a_broken_script_stops_unbound_as_its_page_warns():
    with pytest.raises(Exited, match="nobody"), Unbound().start() as server:
        server.configure(exempt=["nobody"]).save()
        server.reload()
        server.process.wait(PATIENCE)


def test_unbound_checkconf_finds_a_bad_policy():
    with Unbound().start() as server:
        server.check_configuration()
        server.write("idn.policy", "nonsense\n")
        with pytest.raises(subprocess.CalledProcessError) as failure:
            server.check_configuration()
        assert "idn.policy:1: " in failure.value.output


@pytest.mark.parametrize("target", [LOOK_ALIKE, f"www.{LOOK_ALIKE}"])
@pytest.mark.parametrize("is_iterating", [False, True])
def test_unbound_keeps_the_target_of_a_cname_out_of_its_cache(is_iterating, target):
    upstream = Knot().without_check().serving_every_name()
    # The alias has a zone of its own, so that Unbound must follow it itself.
    upstream.files["alias.zone"] = upstream.files["example.zone"] + f"www CNAME {target}.\n"
    upstream.files["knot.conf"] += "  - domain: alias\n    file: alias.zone\n"
    with upstream.start():
        wait_until(lambda: "CNAME" in upstream.ask("www.alias").to_text())
        server = Unbound().forwarding_to(upstream.port)
        if is_iterating:
            server.files["unbound.conf"] = server.files["unbound.conf"].replace("forward-", "stub-")
        with server.start():
            for _ in range(2):
                assert "192.0.2.1" in server.ask("www.alias").to_text()
                assert server.rcode(target) == server.rcode(LOOK_ALIKE) == "NXDOMAIN"
            assert server.rcode(LOOK_ALIKE, client=EXEMPT) == "NOERROR"
            assert server.rcode(LOOK_ALIKE) == "NXDOMAIN"
            assert server.count() == 5
            assert "not in cache" not in server.text_log()


@pytest.fixture(scope="module")
def authority():
    """The look-alike is a CNAME's target, and the name server of .glueless."""
    knot = Knot().without_check().serving_every_name()
    zone = knot.files["example.zone"]
    knot.files["alias.zone"] = f"{zone}www CNAME {LOOK_ALIKE}.\n"
    knot.files["hosts.zone"] = f"{zone}{LOOK_ALIKE}. A {LOOPBACK}\n*.{LOOK_ALIKE}. A {LOOPBACK}\n"
    # The wildcard would serve as glue.
    knot.edit(r"\* IN A[^\n]*", f"glueless NS {LOOK_ALIKE}.", "example.zone")
    knot.files["knot.conf"] += "  - domain: alias\n    file: alias.zone\n"
    knot.files["knot.conf"] += "  - domain: example\n    file: hosts.zone\n"
    with knot.start():
        wait_until(lambda: "CNAME" in knot.ask("www.alias").to_text())
        wait_until(lambda: knot.ask("glueless", "NS").authority[0].name.labels[0] == b"glueless")
        yield knot


def unchecked_rcode(server, name, kind="A"):
    """With CD, Unbound serves even what it has not validated from its cache."""
    query = dns.message.make_query(name, kind)
    query.flags |= dns.flags.CD
    return dns.rcode.to_text(server.send(query).rcode())


@pytest.mark.parametrize("module", ["subnetcache", "dns64"])
def test_no_other_module_of_unbound_caches_a_name_at_fault(authority, module):
    server = Unbound().forwarding_to(authority.port)
    server.edit("python iterator", f"python {module} validator iterator", "unbound.conf")
    with server.with_policy("protect paypal.com\ndeceptive nxdomain\n").start():
        for kind in "A", "AAAA", "TXT":
            assert server.rcode(LOOK_ALIKE, kind, client=EXEMPT) == "NOERROR"
            for asked in kind, "A":
                assert server.rcode(LOOK_ALIKE, asked) == "NXDOMAIN"
                assert unchecked_rcode(server, LOOK_ALIKE, asked) == "NXDOMAIN"
        assert server.ask(EMOJI).answer and server.ask(EMOJI).answer
        assert server.count_of("disallowed") == 2


def test_unbound_does_not_start_with_another_module_before_the_guard():
    server = Unbound().edit("python iterator", "subnetcache python iterator", "unbound.conf")
    with pytest.raises(Exited, match="python must be first"), server.start():
        pass


@pytest.mark.parametrize("name", ["www.glueless", f"shop.{LOOK_ALIKE}"])
def test_unbound_keeps_its_own_lookups_out_of_its_cache(authority, name):
    server = Unbound().forwarding_to(authority.port)
    server.files["unbound.conf"] = server.files["unbound.conf"].replace("forward-", "stub-")
    server.with_policy(f"protect paypal.com\ndeceptive nxdomain\nallow shop.{LOOK_ALIKE}\n")
    # A delegation leads to port 53, which is free in the tests' own network.
    child = Knot().without_check().serving_every_name()
    child.port = child.ports["5300"] = 53
    with child.start() if name == "www.glueless" else nullcontext(), server.start():
        assert server.ask(name).answer
        assert unchecked_rcode(server, LOOK_ALIKE) == server.rcode(LOOK_ALIKE) == "NXDOMAIN"


@pytest.mark.parametrize("action, rcode", [("count", "NOERROR"), ("nxdomain", "NXDOMAIN")])
def test_unbound_does_not_serve_a_forgotten_name_as_expired(authority, action, rcode):
    stale = "    serve-expired: yes\n    serve-expired-client-timeout: 0\n    username"
    server = Unbound().forwarding_to(authority.port).edit("    username", stale, "unbound.conf")
    with server.with_policy(f"protect paypal.com\ndeceptive {action}\n").start():
        assert server.ask("www.alias").answer
        for _ in range(2):
            answer = server.ask(LOOK_ALIKE)
            assert dns.rcode.to_text(answer.rcode()) == rcode
            assert bool(answer.answer) == (action == "count")
        assert server.count() == 2


def test_unbound_blocks_a_name_that_its_validator_would_find_bogus():
    anchor = f'validator iterator"\n    trust-anchor: ". DS 1 13 2 {"0" * 64}"'
    server = Unbound().edit('iterator"', anchor, "unbound.conf")
    local = '    local-data: "ready.example. A 192.0.2.1"\n    username'
    with server.edit("    username", local, "unbound.conf").start():
        assert server.rcode(HONEST) == server.rcode(LOOK_ALIKE, client=EXEMPT) == "SERVFAIL"
        assert server.rcode(LOOK_ALIKE) == "NXDOMAIN"


def test_unbound_blocks_a_client_that_joins_the_query_of_an_exempt_one():
    with (
        socket.socket(type=socket.SOCK_DGRAM) as upstream,
        socket.socket(type=socket.SOCK_DGRAM) as second,
        ThreadPoolExecutor() as pool,
    ):
        upstream.bind((LOOPBACK, 0))
        upstream.settimeout(PATIENCE)
        second.settimeout(PATIENCE)
        server = Unbound().forwarding_to(upstream.getsockname()[1])
        # The long timeout keeps Unbound from asking again meanwhile.
        local = '    local-data: "ready.example. A 192.0.2.1"\n    infra-cache-min-rtt: 5000\n'
        with server.edit("    username", f"{local}    username", "unbound.conf").start():
            pool.submit(server.ask, LOOK_ALIKE, client=EXEMPT)
            asked, resolver = upstream.recvfrom(512)
            second.sendto(
                dns.message.make_query(LOOK_ALIKE, "A").to_wire(), (LOOPBACK, server.port)
            )
            # One socket is read in order, so the second query has joined when this is answered.
            server.ask("ready.example")
            answer = dns.message.make_response(dns.message.from_wire(asked), True)
            answer.answer.append(dns.rrset.from_text(f"{LOOK_ALIKE}.", 60, "IN", "A", "192.0.2.1"))
            upstream.sendto(answer.to_wire(), resolver)
            assert dns.message.from_wire(second.recv(512)).rcode() == dns.rcode.NXDOMAIN
            wait_until(lambda: server.count() == 1)


@pytest.mark.parametrize("modules", ["", "subnetcache "])
def test_cache_counted_caches_only_what_is_not_blocked(authority, modules):
    server = Unbound().forwarding_to(authority.port)
    server.edit("python iterator", f"python {modules}iterator", "unbound.conf")
    server.configure(policy="idn.policy", exempt=[EXEMPT], cache_counted=True)
    with server.with_policy("protect paypal.com\ndeceptive nxdomain\n").start():
        for _ in range(3):
            assert server.ask(EMOJI).answer
            assert server.ask("www.alias").answer and server.ask(LOOK_ALIKE, client=EXEMPT).answer
            assert server.rcode(LOOK_ALIKE) == "NXDOMAIN"
        rules = re.findall(r"rule=(\S+)", "\n".join(server.reports()))
        assert rules == ["disallowed"] + ["look-alike"] * 3

        server.write("idn.policy", "invalid nxdomain\n")
        server.reload()
        assert server.rcode(EMOJI) == "NXDOMAIN"


def test_cache_counted_takes_only_a_boolean():
    server = Unbound().configure(cache_counted="no")
    with pytest.raises(Exited, match="True or False"), server.start():
        pass


def test_unbound_keeps_an_ascii_look_alike_out_of_its_cache(authority):
    server = Unbound().forwarding_to(authority.port)
    server.edit("python iterator", "python subnetcache iterator", "unbound.conf")
    policy = "protect paypal.com\nenable ascii-look-alike\ndeceptive nxdomain\n"
    with server.with_policy(policy).start():
        assert server.rcode(".", "NS") == "NOERROR"
        server.ask("paypa1.alias", client=EXEMPT)
        assert server.rcode("paypa1.alias") == "NXDOMAIN"
        assert server.count() == 1 and "Exception" not in server.text_log()


def test_unbound_dies_in_a_chroot_as_its_page_warns(tmp_path):
    server = Unbound().edit('chroot: ""', f'chroot: "{tmp_path}"', "unbound.conf")
    for name, text in server.files.items():
        (tmp_path / name).write_text(text)
    with (
        pytest.raises(Exited, match="No module named 'encodings'|import encodings"),
        server.start(),
    ):
        pass


def lists_of_modules(verdict):
    (row,) = re.findall(rf"^\| (.*) \| {verdict}", Unbound().page.text, re.MULTILINE)
    return [(modules, verdict) for modules in re.findall("`(.*?)`", row)]


@pytest.mark.parametrize(
    "modules, verdict", lists_of_modules("Accepts") + lists_of_modules("Fails")
)
def test_the_guard_works_with_each_list_of_modules_whatever_checkconf_says(modules, verdict):
    server = Unbound().edit(
        "python iterator", f"python {modules} validator iterator", "unbound.conf"
    )
    with server.start():
        assert server.ask(HONEST).answer and server.ask(LOOK_ALIKE, client=EXEMPT).answer
        assert server.rcode(LOOK_ALIKE) == "NXDOMAIN"
        if verdict == "Accepts":
            server.check_configuration()
        else:
            with pytest.raises(subprocess.CalledProcessError) as failure:
                server.check_configuration()
            assert "is not known to work" in failure.value.output


def reload_by(server, command):
    starts = server.text_log().count("start of service")
    server.control(command)
    wait_until(lambda: server.text_log().count("start of service") > starts)


def test_each_reload_does_to_the_cache_what_the_page_says(authority):
    server = Unbound().with_remote_control().forwarding_to(authority.port)
    with server.with_policy("protect paypal.com\ndeceptive nxdomain\n").start():
        assert server.ask(HONEST).answer and server.rcode(LOOK_ALIKE) == "NXDOMAIN"

        server.write("idn.policy", f"protect paypal.com\ndeceptive nxdomain\nallow {LOOK_ALIKE}\n")
        reload_by(server, "reload_keep_cache")
        assert HONEST in server.control("dump_cache")
        assert server.ask(LOOK_ALIKE).answer

        server.write("idn.policy", "protect paypal.com\ndeceptive nxdomain\n")
        reload_by(server, "reload_keep_cache")
        assert server.ask(LOOK_ALIKE).answer
        server.control("flush_zone", LOOK_ALIKE)
        assert server.rcode(LOOK_ALIKE) == "NXDOMAIN"

        reload_by(server, "reload")
        assert HONEST not in server.control("dump_cache")


def test_only_the_pages_command_tells_a_script_of_a_bad_policy():
    with Unbound().with_remote_control().start() as server:
        line = server.page.block("sh", "&&").replace("-control", "-control -c unbound.conf")
        server.write("idn.policy", "nonsense\n")
        with pytest.raises(subprocess.CalledProcessError) as failure:
            server.run("sh", "-c", line)
        assert "idn.policy:1: " in failure.value.output

        reload_by(server, "reload")
        assert "stays in force" in server.text_log()

        server.write("idn.policy", "invalid refused\n")
        server.run("sh", "-c", line)
        wait_until(lambda: server.rcode(EMOJI) == "REFUSED")


def test_the_guard_works_beside_an_rpz_feed_as_the_page_says():
    server = Unbound()
    server.files["unbound.conf"] += server.page.block("yaml", "rpz:")
    passed_by_the_feed = f"shop.{LOOK_ALIKE}"
    with server.start():
        assert server.ask(HONEST).answer
        assert server.rcode("malware.example") == server.rcode("xn--ls8h.example") == "NXDOMAIN"
        assert server.count() == 0
        assert server.rcode(LOOK_ALIKE) == server.rcode(passed_by_the_feed) == "NXDOMAIN"
        assert server.count() == 2

        server.write("idn.policy", server.files["idn.policy"] + f"allow {passed_by_the_feed}\n")
        server.reload()
        assert server.ask(passed_by_the_feed).answer
