"""How the C plug-ins fit into Knot DNS and BIND: zones, other modules, reloads and tools."""

import signal
import subprocess

import dns.exception
import dns.flags
import dns.message
import dns.query
import dns.rcode
import dns.update
import dns.zone
import pytest

from processes import LOOPBACK, PATIENCE, wait_until
from servers import Bind, Knot

EMOJI = "xn--s28h.example"


@pytest.fixture(params=[Knot, Bind], ids=lambda kind: kind.folder)
def server(request):
    return request.param()


def test_nxdomain_is_authoritative_and_has_the_soa(server):
    with server.configure(action="nxdomain").start():
        answer = server.ask("a." + EMOJI)
        assert server.rcode("xn--s28h.elsewhere") == "REFUSED"
    assert answer.rcode() == dns.rcode.NXDOMAIN and answer.flags & dns.flags.AA
    assert [str(record) for record in answer.authority] == [
        "example. 300 IN SOA ns.invalid. hostmaster.invalid. 1 3600 600 86400 300"
    ]
    # BIND aborts at exit if any memory or database reference is still held.
    assert server.process.returncode == 0


@pytest.mark.parametrize("action", ["refused", "nxdomain"])
def test_the_target_of_a_cname_is_not_checked(server, action):
    server.files["example.zone"] += "alias IN CNAME xn--s28h\n"
    with server.configure(action=action).start():
        assert "192.0.2.1" in server.ask("alias.example").to_text()
        assert server.count() == 0


def test_a_zone_with_an_invalid_name_can_be_updated_and_transferred(server):
    if isinstance(server, Knot):
        acl = f"acl:\n  - id: local\n    address: {LOOPBACK}\n    action: [transfer, update]\n"
        server.edit("\nzone:", f"{acl}zone:")
        server.files["knot.conf"] += f"  - domain: {EMOJI}\n    file: copy.zone\n    acl: local\n"
    else:
        zone = 'type primary; file "copy.zone"; allow-update { localhost; };'
        server.files["named.conf"] += f'zone "{EMOJI}" {{ {zone} }};'
    server.files["copy.zone"] = server.files["example.zone"]
    update = dns.update.UpdateMessage(EMOJI)
    update.add("added", 60, "A", "192.0.2.2")
    with server.start():
        wait_until(lambda: server.send(update, tcp=True).rcode() == dns.rcode.NOERROR)
        transfer = dns.query.xfr(LOOPBACK, EMOJI, port=server.port, timeout=PATIENCE)
        assert "added" in dns.zone.from_xfr(transfer).to_text()
        assert server.count() == 0


def test_a_reload_takes_new_settings(server):
    with server.start():
        assert server.rcode(EMOJI) == "REFUSED"
        config = server.directory / server.settings_file
        config.write_text(config.read_text().replace("refused", "nxdomain"))
        server.process.send_signal(signal.SIGHUP)
        wait_until(lambda: server.rcode(EMOJI) == "NXDOMAIN")
    assert server.process.returncode == 0


def test_the_configuration_checker_finds_a_bad_setting(server):
    checker = ["named-checkconf", "named.conf"]
    if isinstance(server, Knot):
        checker = ["/usr/sbin/knotc", "-c", "knot.conf", "conf-check"]
    with server.start():
        server.run(*checker)
        server.configure(unicode_version="4.0.0")
        config = server.localize(server.files[server.settings_file])
        (server.directory / server.settings_file).write_text(config)
        with pytest.raises(subprocess.CalledProcessError):
            server.run(*checker)


def test_the_plugin_needs_no_settings(server):
    if isinstance(server, Knot):
        server.edit(r"mod-idnaprops:.*log-rate: 10\n", "").edit("/default", "")
    else:
        server.edit(r'\.so" {.*?\n}', '.so"')
    with server.start():
        assert server.rcode(EMOJI) == "NOERROR"
        assert server.count() == 1


def test_response_rate_limiting_covers_refusals(server):
    if isinstance(server, Knot):
        server.edit("\ntemplate:", "mod-rrl:\n  - id: a\n    rate-limit: 1\n    slip: 0\ntemplate:")
        server.edit("mod-idnaprops/default", "[mod-idnaprops/default, mod-rrl/a]")
    else:
        server.edit("notify no;", "notify no; rate-limit { errors-per-second 1; slip 0; };")
    query = dns.message.make_query(EMOJI, "A")
    with server.start():
        assert server.rcode(EMOJI) == "REFUSED"
        with pytest.raises(dns.exception.Timeout):
            for _ in range(1000):
                dns.query.udp(query, LOOPBACK, port=server.port, timeout=0.5)


def test_knot_shows_the_counters_on_its_page():
    with Knot().start() as knot:
        knot.ask(EMOJI)
        assert [knot.run(*knot.page.command("knotc"))] == knot.page.all("text")
        knot.ask("xn--example-.example")
        assert "rule[fake-a-label] = 1" in knot.control("stats")
        assert "unknown" not in knot.control("-f", "stats", "mod-idnaprops")
        knot.control("reload")
        assert knot.count() == 0


def test_knot_can_check_one_zone():
    knot = Knot().without_check()
    knot.files["knot.conf"] += "    module: mod-idnaprops/default\n"
    knot.files["knot.conf"] += "  - domain: test\n    file: example.zone\n"
    with knot.start():
        wait_until(lambda: knot.rcode("xn--s28h.test") == "NOERROR")
        assert knot.rcode(EMOJI) == "REFUSED"
        assert "mod-idnaprops.invalid = 1" in knot.control("zone-stats", "example")


def test_bind_applies_its_acl_before_nxdomain():
    bind = Bind().configure(action="nxdomain")
    zone = 'type primary; file "example.zone"; allow-query { none; };'
    bind.files["named.conf"] += f'zone "test" {{ {zone} }};'
    with bind.start():
        wait_until(lambda: bind.rcode("a.test") == "REFUSED")
        assert bind.rcode("xn--s28h.test") == "REFUSED"


@pytest.mark.parametrize("action, rcode", [("count", "NOERROR"), ("nxdomain", "NXDOMAIN")])
def test_bind_checks_recursive_queries_once(action, rcode):
    with Knot().without_check().serving_every_name().start() as upstream:
        forwarders = f"forward only; forwarders {{ {LOOPBACK} port {upstream.port}; }};"
        bind = Bind().configure(action=action).edit("recursion no;", f"recursion yes; {forwarders}")
        # In place of the built-in root servers.
        bind.files["hints"] = f". 60 NS ns.invalid.\nns.invalid. 60 A {LOOPBACK}\n"
        bind.files["named.conf"] += 'zone "." { type hint; file "hints"; };'
        bind.edit("notify no;", f"notify no; port {upstream.port}; query-source {LOOPBACK};")
        with bind.start():
            assert bind.rcode("xn--bcher-kva.test") == "NOERROR"
            answer = bind.ask("xn--s28h.test")
            assert dns.rcode.to_text(answer.rcode()) == rcode
            assert not answer.flags & (dns.flags.AA | dns.flags.AD)
            bind.process.send_signal(signal.SIGHUP)
            wait_until(lambda: b"idnaprops: unloading, total=1\n" in bind.log())
