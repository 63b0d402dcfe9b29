"""What is particular to dnsdist, Knot Resolver and the Recursor."""

import subprocess

import dns.flags
import dns.message
import dns.opcode
import dns.rcode
import dns.rrset
import pytest

from names import EMOJI, HONEST, LOOK_ALIKE
from processes import LOOPBACK
from servers import EXEMPT, Dnsdist, KnotResolver, Recursor


def test_dnsdist_passes_transfers_and_other_opcodes_on():
    with Dnsdist().start() as server:
        assert server.rcode(EMOJI, "AXFR", tcp=True) == "NOERROR"
        for opcode in dns.opcode.NOTIFY, dns.opcode.UPDATE:
            message = dns.message.make_query(EMOJI, "SOA")
            message.set_opcode(opcode)
            assert server.send(message).rcode() == dns.rcode.NOERROR
        assert server.count() == 0


def test_dnsdist_checks_the_settings_without_starting(tmp_path):
    for action, accepted in ("refused", True), ("drop", False):
        config = tmp_path / "dnsdist.conf"
        config.write_text(Dnsdist().configure(action=action).files["dnsdist.conf"])
        check = subprocess.run(["dnsdist", "--check-config", "-C", config], check=False)
        assert (check.returncode == 0) == accepted


def test_dnsdist_keeps_its_policy_when_the_console_asks_for_a_bad_one():
    with Dnsdist().start() as server:
        server.write("idn.policy", "nonsense\n")
        with pytest.raises(subprocess.CalledProcessError):
            server.run(*server.command("reload()"))
        # This client does not read the policy itself, and it exits with 0.
        told = server.console('require("idnaprops").reload()')
        assert "stays in force" in told and "idnaprops: reloaded" not in told
        assert "idn.policy:1: " in server.text_log()
        assert server.rcode(LOOK_ALIKE) == "NXDOMAIN"


def test_dnsdist_combines_the_rule_with_others():
    server = Dnsdist()
    with server.edit(server.hook_pattern, server.page.block("lua", "AndRule")).start():
        assert server.rcode(LOOK_ALIKE, tcp=True) == "NOERROR"
        assert server.rcode(LOOK_ALIKE) == "NXDOMAIN"
        assert len(server.reports()) == 1


def test_knot_resolver_takes_the_rule_in_a_view():
    server = KnotResolver()
    with server.edit(server.hook_pattern, server.page.block("lua", "view:addr")).start():
        assert server.rcode(LOOK_ALIKE, client="127.0.0.3") == "NOERROR"
        assert server.rcode(LOOK_ALIKE) == "NXDOMAIN"


def test_knot_resolver_needs_no_stats_module():
    with KnotResolver().edit(r'modules.load\("stats"\)', "").start() as server:
        assert server.rcode(LOOK_ALIKE) == "NXDOMAIN"


def test_the_recursor_lets_a_script_call_the_guard():
    server = Recursor()
    server.files["idn.lua"] = server.page.block("lua", "function gettag_ffi")
    with server.start():
        assert server.rcode(HONEST) == "NOERROR"
        assert server.rcode(LOOK_ALIKE) == "NXDOMAIN"
        assert server.text_log().count("my own rule saw look-alike") == 1


def test_the_recursor_refuses_a_name_that_it_cached_while_it_only_counted():
    with Recursor().on_one_thread().configure(action="count").start() as server:
        assert server.rcode(EMOJI) == server.rcode(EMOJI) == "NOERROR"
        assert int(server.run("rec_control", "--config-dir=.", "get", "packetcache-hits")) > 0
        server.configure(action="refused").save()
        server.reload()
        assert server.rcode(EMOJI) == "REFUSED"


def test_the_recursor_finds_the_old_policy_when_calls_move_and_settings_change():
    guard = 'gettag_ffi = require("idnaprops.recursor").gettag({ policy = "idn.policy", %s })\n'
    other = 'require("idnaprops.recursor").gettag({ policy = "other.policy" })\n'
    server = Recursor()
    server.files |= {"idn.lua": guard % "", "other.policy": "invalid count\n"}
    with server.start():
        server.write("idn.policy", "nonsense\n")
        for script in other + guard % "", guard % "log_rate = 1" + other:
            server.write("idn.lua", script)
            server.reload()
            assert server.rcode(LOOK_ALIKE) == "NXDOMAIN"


@pytest.mark.parametrize("fault", [{"exempt": ["nobody"]}, {"policy": "absent.policy"}])
def test_a_broken_script_leaves_the_recursor_unguarded_as_its_page_warns(fault):
    with Recursor().start() as server:
        server.configure(action="refused", **fault).save()
        assert "retaining current script" in server.reload().lower()
        assert server.rcode(EMOJI) == "NOERROR"


class RecursorBehindProxy(Recursor):
    """It learns each client's address from the PROXY header, and takes no query without one."""

    def __init__(self):
        super().__init__()
        self.edit("socket-dir", f"proxy-protocol-from={LOOPBACK}\nsocket-dir", "recursor.conf")
        self.edit("  listen", f"  proxy_protocol_from: [{LOOPBACK}]\n  listen", "recursor.yml")

    def is_ready(self):
        return self.takes_commands()


@pytest.mark.parametrize("guarded", ["recursor", "dnsdist"])
def test_the_cache_of_dnsdist_gives_an_exempt_clients_answer_to_no_other(guarded):
    recursor, front = RecursorBehindProxy(), Dnsdist()
    (front if guarded == "recursor" else recursor).without_check()
    back_end = f"""
        newServer({{ address = "{LOOPBACK}:{recursor.port}", useProxyProtocol = true }}):setUp()
        getPool(""):setCache(newPacketCache(100))
    """
    with recursor.start(), front.edit("-- In place of a back end.*", back_end).start():
        for _ in range(2):
            assert front.ask(HONEST).answer
            assert front.ask(LOOK_ALIKE, client=EXEMPT).answer
            assert front.rcode(LOOK_ALIKE) == "NXDOMAIN"
        assert (recursor if guarded == "recursor" else front).count() == 2
        assert int(front.console('getPool(""):getCache():getStats().hits')) > 0


def test_the_recursor_leaves_the_ttl_of_a_name_that_is_only_counted():
    with Recursor().with_policy("protect paypal.com\ndeceptive nxdomain\n").start() as server:
        assert server.ask(LOOK_ALIKE, client=EXEMPT).answer[0].ttl == 0
        assert server.ask(EMOJI, client=EXEMPT).answer[0].ttl > 0
