"""The lists that `idnaprops scan --print` writes, loaded as docs/scanning.md says."""

import subprocess

import pytest

from names import EMOJI, HONEST, LOOK_ALIKE
from processes import wait_until
from servers import Bind, Dnsmasq, Knot

EMOJI_LABEL = "xn--ls8h"
# Whoever sends queries chooses the names in a log, and the last ones would break a list.
LOG = "".join(
    f"dnsmasq[1]: query[A] {name} from 192.0.2.7\n"
    for name in [
        EMOJI,
        HONEST,
        "login.pаypal.example",
        f"{EMOJI_LABEL}.shop.example",
        "_dmarc.XN--A-0.example",
        "xn--a..example",
        "xn--a\\032\\059b.example",
        "xn--a.rpz-ip",
        f"xn--a.{'a' * 64}.example",
        f"xn--a.{'.'.join(['a' * 58] * 4)}.example",
    ]
)


def block_list(form):
    scan = subprocess.run(
        ["idnaprops", "scan", "--print", form], input=LOG.encode(), capture_output=True, check=False
    )
    assert scan.returncode == 1
    return scan.stdout.decode("ascii")


def addresses(server, name):
    return [str(record) for kind in ("A", "AAAA") for record in server.ask(name, kind).answer[0]]


def assert_denies(server):
    """The log has only `login.` of the look-alike, and all from its label down must be blocked."""
    look_alikes = [LOOK_ALIKE, f"login.{LOOK_ALIKE}", f"www.{LOOK_ALIKE}", f"a.b.{LOOK_ALIKE}"]
    for name in [EMOJI, *look_alikes, "_dmarc.xn--a-0.example", f"{EMOJI_LABEL}.shop.example"]:
        for kind in "A", "AAAA":
            assert server.rcode(name, kind) == "NXDOMAIN", (name, kind)
    for name in HONEST, "shop.example", "www.shop.example":
        assert "192.0.2.1" in server.ask(name).to_text()


@pytest.mark.parametrize("form, setting", [("hosts", "addn-hosts"), ("dnsmasq", "conf-file")])
def test_dnsmasq_loads_the_list(form, setting, tmp_path):
    (tmp_path / "list").write_text(block_list(form))
    upstream = Knot().without_check()
    upstream.files["example.zone"] += "* IN AAAA 2001:db8::1\n"
    with upstream.start():
        front = Dnsmasq(upstream)
        front.files["dnsmasq.conf"] += f"{setting}={tmp_path / 'list'}\n"
        with front.start():
            assert "bad " not in front.text_log()
            if form == "dnsmasq":
                assert_denies(front)
            else:
                assert addresses(front, f"login.{LOOK_ALIKE}") == ["0.0.0.0", "::"]
                assert addresses(front, HONEST) == ["192.0.2.1", "2001:db8::1"]


def test_bind_loads_the_policy_zone():
    bind = Bind().without_check()
    bind.edit(
        "recursion no;", 'response-policy { zone "idn.rpz"; } recursive-only no; recursion no;'
    )
    bind.files["named.conf"] += 'zone "idn.rpz" { type primary; file "list"; };\n'
    bind.files["list"] = block_list("rpz")
    with bind.start():
        wait_until(lambda: "rpz: idn.rpz: reload done" in bind.text_log())
        assert_denies(bind)
        assert "invalid rpz" not in bind.text_log()
