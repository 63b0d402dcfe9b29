"""What holds in all five servers."""

import re
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import dns.flags
import dns.message
import dns.name
import dns.opcode
import dns.rcode
import pytest

from processes import LOOPBACK, Exited, wait_until
from servers import ALL, Bind, Dnsdist, Knot, KnotResolver, Recursor


def a_label(text):
    return "xn--" + text.encode("punycode").decode()


EMOJI = "xn--s28h.example"
# U+0560 came with Unicode 11.
NEW_IN_11 = a_label("\u0560") + ".example"

INVALID = {
    EMOJI: "disallowed",
    "XN--S28H.Example": "disallowed",
    "_sip._udp.xn--s28h.example": "disallowed",
    a_label("bÜcher") + ".example": "disallowed",
    a_label("bu\u0308cher") + ".example": "not-nfc",
    a_label("\u0301a") + ".example": "leading-mark",
    a_label("a\u200db") + ".example": "contextj",
    a_label("1\u0627") + ".example": "bidi",
    a_label("a\u0378") + ".example": "unassigned",
    "xn--example-.example": "fake-a-label",
    "xn--99999999999.example": "punycode",
}

ORDINARY = [
    ".",
    "www.example",
    "WwW.eXaMpLe",
    "_dmarc.xn--bcher-kva.example",
    "_443._tcp.example",
    "*.xn--bcher-kva.example",
    "XN--BCHER-kva.example",
    "r3---sn-x.example",
    "-a-.example",
    "1.xn--mgba6a0dd.example",
    NEW_IN_11,
    "1.2.0.192.in-addr.arpa",
    "192/26.2.0.192.in-addr.arpa",
    "0." * 24 + "8.b.d.0.1.0.0.2.ip6.arpa",
    r"\000\255\128.example",
    r"b\195\188cher.example",
    r"My\032Printer\.2._ipp._tcp.example",
    # One label each: neither the dot nor the length byte starts another.
    r"a\.xn--s28h.example",
    r"a\008xn--s28h.example",
    ".".join(["a" * 63] * 3 + ["a" * 61]),
]


@pytest.fixture(params=ALL, ids=lambda kind: kind.folder)
def server(request):
    return request.param()


def test_the_page_leads_to_a_refused_query(server):
    with server.start():
        assert "status: REFUSED" in server.run(*server.page.command("kdig"))
        assert "192.0.2.1" in server.ask("xn--bcher-kva.example").to_text()
        wait_until(lambda: server.count() == 1)
        (report,) = server.reports()
        assert report.startswith(f"total=1 rule=disallowed code-point=U+1F60E name={EMOJI}.")


@pytest.mark.parametrize(
    "settings, rcode",
    [
        ({}, "NOERROR"),
        ({"action": "count"}, "NOERROR"),
        ({"action": "refused"}, "REFUSED"),
        ({"action": "nxdomain"}, "NXDOMAIN"),
    ],
    ids=str,
)
def test_each_invalid_name_gets_the_action_and_counts_once(server, settings, rcode):
    with server.configure(log_rate=1000, **settings).start():
        for name in INVALID:
            for tcp in False, True:
                assert server.rcode(name, tcp=tcp) == rcode, name
            assert server.rcode("xn--bcher-kva.example") == "NOERROR"
        wait_until(lambda: server.count() >= 2 * len(INVALID))
        assert server.count() == 2 * len(INVALID)
        rules = re.findall(r"rule=(\S+)", "\n".join(server.reports()))
        assert rules == [rule for rule in INVALID.values() for _ in range(2)]


@pytest.mark.parametrize("action", ["refused", "nxdomain"])
def test_a_blocked_answer_says_so_and_is_not_authenticated(server, action):
    extended_errors = {
        Knot: [(15, None)],
        Bind: [(15, "disallowed")],
        Dnsdist: [],
        KnotResolver: [(15, "disallowed")],
        Recursor: [(15, "disallowed")],
    }
    query = dns.message.make_query("xN--s28H.example", "A", want_dnssec=True)
    query.flags |= dns.flags.AD
    with server.configure(action=action).start():
        answer = server.send(query)
    assert str(answer.question[0].name) == "xN--s28H.example."
    assert not answer.answer and not answer.flags & dns.flags.AD
    found = [(error.code, error.text) for error in answer.extended_errors()]
    assert found == extended_errors[type(server)]


def test_ordinary_traffic_gets_the_same_answers_as_without_the_check(server):
    def answers(server):
        return {
            (name, kind): server.ask(name, kind).to_text().split("\n", 1)[1]  # without the ID
            for name in ORDINARY
            for kind in ("A", "PTR")
        }

    with type(server)().without_check().serving_every_name().start() as plain:
        assert plain.rcode(EMOJI) == "NOERROR"
        expected = answers(plain)
    assert all("rcode NOERROR" in expected[name, "A"] for name in ORDINARY)
    with server.serving_every_name().start():
        assert answers(server) == expected
        assert server.count() == 0 and not server.reports()


def test_allow_emoji_admits_nothing_else(server):
    with server.configure(action="refused", allow_emoji=True).start():
        for name in INVALID:
            assert server.rcode(name) == ("NOERROR" if "s28h" in name.lower() else "REFUSED"), name


@pytest.mark.parametrize("version, rcode", [("10.0.0", "REFUSED"), ("11", "NOERROR")])
def test_unicode_version(server, version, rcode):
    with server.configure(action="refused", unicode_version=version).start():
        assert server.rcode(NEW_IN_11) == rcode


@pytest.mark.parametrize(
    "name, value, message",
    [
        ("action", "drop", "action"),
        ("unicode_version", "4.0.0", "unicode.version is not one"),
        ("unicode_version", "newest", "unicode.version is not one"),
        ("allow_emoji", "perhaps", "allow.emoji|boolean expected"),
        ("log_rate", -1, "log.rate|expected number"),
        ("log_rate", 1000001, "log.rate"),
        ("alow_emoji", True, "alow.emoji"),
    ],
)
def test_a_bad_setting_stops_the_start(server, name, value, message):
    with pytest.raises(Exited, match=message), server.configure(**{name: value}).start():
        pass


def test_the_log_escapes_the_name(server):
    longest = ".".join(["xn--" + r"\255" * 59] + [r"\001" * 63] * 2 + [r"\127" * 61])
    names = [r"\010\013\027[2j\000\255%s%n\032\034\092\..xn--s28h.example", longest]
    with server.serving_every_name().start():
        for name in names:
            assert server.rcode(name) == "REFUSED"
        wait_until(lambda: len(server.reports()) == len(names))
        assert not re.search(rb"[^\n\t -~]", server.log())
        logged = [report.split(" name=")[1].split()[0] for report in server.reports()]
    if isinstance(server, Recursor):  # It quotes the line, and so doubles each backslash.
        logged = [name.removesuffix('"').replace("\\\\", "\\") for name in logged]
    assert dns.name.from_text(logged[0]) == dns.name.from_text(names[0])
    if isinstance(server, Knot):  # It cuts the line short.
        assert longest.startswith(logged[1]) and len(logged[1]) > 400
    else:
        assert logged[1] == longest + "."


@pytest.mark.parametrize("rate", [0, 3])
def test_the_log_rate_is_bounded_and_recovers(server, rate):
    if isinstance(server, Recursor):
        server.edit("socket-dir", "threads=1\nsocket-dir", "recursor.conf")
    with server.configure(action="refused", log_rate=rate).start():
        started = time.monotonic()
        for _ in range(300):
            assert server.rcode(EMOJI) == "REFUSED"
        seconds_touched = int(time.monotonic() - started) + 2
        assert rate <= len(server.reports()) <= rate * seconds_touched
        if rate:
            time.sleep(1.1)
            server.ask(EMOJI)
            wait_until(lambda: "total=301" in server.reports()[-1])


def test_concurrent_queries_are_all_counted(server):
    with server.configure(action="refused", log_rate=1000000).start():
        with ThreadPoolExecutor(8) as pool:
            rcodes = list(pool.map(server.rcode, [EMOJI, "xn--bcher-kva.example"] * 200))
        assert rcodes == ["REFUSED", "NOERROR"] * 200
        assert server.count() == len(server.reports()) == 200


def test_a_message_without_a_question_does_no_harm(server):
    with server.start():
        with socket.socket(type=socket.SOCK_DGRAM) as client:
            client.sendto(dns.message.Message().to_wire(), (LOOPBACK, server.port))
        assert server.rcode(EMOJI) == "REFUSED"
        assert server.count() == 1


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
