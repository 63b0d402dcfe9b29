"""dnsdist 2 and Knot Resolver 6, which are configured in YAML. They come with Debian 14."""

import re
import subprocess

import pytest

from names import EMOJI, HONEST, LOOK_ALIKE
from processes import wait_until
from servers import EXEMPT, Dnsdist, DnsdistWithYaml, KnotResolver6

REFUSING = "protect paypal.com\ndeceptive refused\n"


def metrics_of(dnsdist):
    shown = dnsdist.run(*dnsdist.command("reload()")[:-1], "dumpStats()")
    return {name: int(count) for name, count in re.findall(r"idnaprops-(\S+)\s+(\d+)", shown)}


@pytest.mark.parametrize("kind", [Dnsdist, DnsdistWithYaml, KnotResolver6])
def test_the_page_leads_to_a_blocked_query_and_a_reload(kind):
    with kind().start() as server:
        assert "status: NXDOMAIN" in server.run(*server.command("kdig @"))
        assert server.ask(HONEST).answer and server.ask(LOOK_ALIKE, client=EXEMPT).answer
        (error,) = server.ask(EMOJI).extended_errors()
        assert (error.code, error.text) == (15, "disallowed")

        server.write("idn.policy", REFUSING)
        assert "idnaprops: reloaded" in server.reload()
        assert server.rcode(LOOK_ALIKE) == "REFUSED"
        server.write("idn.policy", "nonsense\n")
        assert "idn.policy:1: " in server.reload()
        assert server.rcode(LOOK_ALIKE) == "REFUSED"


def test_dnsdist_counts_every_match_and_logs_no_error():
    with DnsdistWithYaml().start() as server:
        assert not metrics_of(server)
        for name in LOOK_ALIKE, EMOJI, LOOK_ALIKE:
            assert server.rcode(name) == "NXDOMAIN"
        counted = {name: count for name, count in metrics_of(server).items() if count}
        assert counted == {"deceptive": 2, "rule-look-alike": 2, "invalid": 1, "rule-disallowed": 1}
        assert "metric" not in server.text_log()


def test_dnsdist_takes_add_rule_once_lua_configuration_is_enabled():
    server = DnsdistWithYaml().edit("  - name: idnaprops.*?(?=  #)", "", "dnsdist.yml")
    server.edit("idn_matches, idn_answer = ", "enableLuaConfiguration()\n")
    with server.edit("functions", "add_rule").start():
        assert metrics_of(server)["deceptive"] == 0
        assert server.rcode(LOOK_ALIKE) == "NXDOMAIN"
        assert metrics_of(server)["deceptive"] == 1


@pytest.mark.parametrize("metrics, counted", [("always", 1), ("lazy", 0)])
def test_knot_resolver_counts_from_the_start_only_if_told_to(metrics, counted):
    with KnotResolver6().edit("always", metrics).start() as server:
        server.ask(LOOK_ALIKE)
        assert server.count_of("look-alike") == counted
        server.ask(LOOK_ALIKE)
        assert server.count_of("look-alike") == counted + 1


def test_kresctl_reloads_as_the_page_warns():
    with KnotResolver6().start() as server:
        server.write("idn.policy", REFUSING)
        server.control("reload")
        assert server.rcode(LOOK_ALIKE) == "NXDOMAIN"
        server.control("reload", "--force")
        assert server.rcode(LOOK_ALIKE) == "REFUSED"

        server.write("idn.policy", "nonsense\n")
        with pytest.raises(subprocess.CalledProcessError):
            server.control("reload", "--force")
        wait_until(lambda: "idn.policy:1: " in server.text_log())
        assert not server.is_ready()
