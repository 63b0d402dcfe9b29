"""What holds in every server, with the settings of the first release."""

import re
import socket
import time
from concurrent.futures import ThreadPoolExecutor

import dns.flags
import dns.message
import dns.name
import pytest

from names import EMOJI, HONEST, LOOK_ALIKE, a_label
from processes import LOOPBACK, Exited, wait_until
from servers import ALL, EXEMPT, Dnsdist, Knot, Recursor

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


def test_the_page_leads_to_a_blocked_query_and_an_exempt_client(server):
    with server.start():
        (status,) = re.findall(r"status: \w+", server.run(*server.command("kdig @")))
        assert f"The answer has `{status}`" in server.page.text
        assert "192.0.2.1" in server.run(*server.command("kdig @"), "-b", EXEMPT)
        # The exempt client's answer must not reach another from a cache.
        assert status in server.run(*server.command("kdig @"))
        assert "192.0.2.1" in server.ask(HONEST).to_text()
        wait_until(lambda: server.count() == 2)
        assert server.reports()[0] == (
            "deceptive IDN: total=1 rule=look-alike code-point=U+0430"
            f" client={LOOPBACK} imitates=paypal.com name={LOOK_ALIKE}."
        )


def test_a_client_on_ipv6_is_logged_and_can_be_exempt(server):
    with type(server)().on_ipv6().configure(action="refused", exempt=["::/127"]).start() as other:
        assert other.rcode(EMOJI) == "NOERROR"
    with server.on_ipv6().configure(action="refused", exempt=["0.0.0.0/0", "::2"]).start():
        assert server.rcode(EMOJI) == "REFUSED"
        wait_until(server.reports)
        assert server.reports() == [
            f"invalid IDN: total=1 rule=disallowed code-point=U+1F60E client=::1 name={EMOJI}."
        ]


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
        # Without a policy, nothing is deceptive.
        assert server.rcode(HONEST) == server.rcode(LOOK_ALIKE) == "NOERROR"
        wait_until(lambda: server.count() >= 2 * len(INVALID))
        assert server.count() == 2 * len(INVALID)
        rules = re.findall(r"rule=(\S+)", "\n".join(server.reports()))
        assert rules == [rule for rule in INVALID.values() for _ in range(2)]


@pytest.mark.parametrize("action", ["refused", "nxdomain"])
def test_a_blocked_answer_says_so_and_is_not_authenticated(server, action):
    can_say_why = not isinstance(server, Dnsdist) or Dnsdist.version() >= (1, 9)
    query = dns.message.make_query("xN--s28H.example", "A", want_dnssec=True)
    query.flags |= dns.flags.AD
    with server.configure(action=action).start():
        answer = server.send(query)
    assert str(answer.question[0].name) == "xN--s28H.example."
    assert not answer.answer and not answer.flags & dns.flags.AD
    found = [(error.code, error.text) for error in answer.extended_errors()]
    assert found == ([(15, "disallowed")] if can_say_why else [])


def test_ordinary_traffic_gets_the_same_answers_as_without_the_check(server):
    def answers(server):
        # The ID differs, and a TTL can count down.
        return {
            (name, kind): re.sub(r"^id \d+| \d+(?= IN )", "", server.ask(name, kind).to_text())
            for name in ORDINARY
            for kind in ("A", "PTR")
        }

    with type(server)().without_check().serving_every_name().start() as plain:
        assert plain.rcode(EMOJI) == "NOERROR"
        expected = answers(plain)
    # Some resolvers serve the reverse zones of RFC 6303 themselves.
    assert all("rcode NOERROR" in expected[name, "A"] for name in ORDINARY if "arpa" not in name)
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
        ("unicode_version", "4.0.0", "unicode.version: .* is not a Unicode version"),
        ("unicode_version", "newest", "unicode.version: .* is not a Unicode version"),
        ("allow_emoji", "perhaps", "allow.emoji|boolean expected"),
        ("log_rate", -1, "log.rate|expected number"),
        ("log_rate", 1000001, "log.rate"),
        ("alow_emoji", True, "alow.emoji"),
        ("policy", "missing.policy", "missing.policy: No such file"),
        ("policy", "example.zone", "example.zone:2: .* is not a setting"),
        ("exempt", ["nobody"], "nobody"),
    ],
)
def test_a_bad_setting_stops_the_start(server, name, value, message):
    with pytest.raises(Exited, match=message), server.configure(**{name: value}).start():
        pass


def test_the_log_escapes_the_name(server):
    longest = ".".join(["xn--" + r"\255" * 59] + [r"\001" * 63] * 2 + [r"\127" * 61])
    names = [r"\010\013\027[2j\000\255%s%n\032\034\092\..xn--s28h.example", longest]
    with server.configure(action="refused").serving_every_name().start():
        for name in names:
            assert server.rcode(name) == "REFUSED"
        wait_until(lambda: len(server.reports()) == len(names))
        assert not re.search(rb"[^\n\t -~]", server.log())
        logged = [report.split(" name=")[1].split()[0] for report in server.reports()]
        is_quoted = 'msg="invalid' in server.text_log()
    if is_quoted:  # PowerDNS's servers then double each backslash.
        logged = [name.replace("\\\\", "\\") for name in logged]
    assert dns.name.from_text(logged[0]) == dns.name.from_text(names[0])
    if isinstance(server, Knot):  # It cuts the line short.
        assert longest.startswith(logged[1]) and len(logged[1]) > 400
    else:
        assert logged[1] == longest + "."


@pytest.mark.parametrize("rate", [0, 3])
def test_the_log_rate_is_bounded_and_recovers(server, rate):
    if isinstance(server, Recursor):
        server.on_one_thread()
    with server.configure(action="refused", log_rate=rate).start():
        started = time.monotonic()
        for number in range(300):
            assert server.rcode(f"xn--s28h.{number}.example") == "REFUSED"
        seconds_touched = int(time.monotonic() - started) + 2
        assert rate <= len(server.reports()) <= rate * seconds_touched
        if rate:
            time.sleep(1.1)
            server.ask(EMOJI)
            wait_until(lambda: "total=301" in server.reports()[-1])


def test_no_flood_keeps_another_clients_look_alike_out_of_the_log(server):
    """One client sends an invalid name and a look-alike, each 100 times a second for ten seconds."""
    brands = [f"{letter}harbourbank" for letter in "abcdefghijklmnopqrst"]
    look_alikes = [a_label(brand.replace("bank", "bänk")) + ".example" for brand in brands]
    policy = server.files["idn.policy"] + "".join(f"protect {it}.com\n" for it in brands)
    if isinstance(server, Recursor):
        server.on_one_thread()
    with server.with_policy(policy).start():
        started = time.monotonic()
        for number, name in enumerate(look_alikes):
            # A busy machine sends fewer in the half second, but still more than log-rate allows.
            turn, sent = time.monotonic(), 0
            while (elapsed := time.monotonic() - turn) < 0.5 or sent < 10:
                time.sleep(max(0, sent / 100 - elapsed))
                server.ask(EMOJI)
                server.ask(LOOK_ALIKE)
                sent += 1
            server.ask(name, client=f"127.0.0.{10 + number}")
        seconds_touched = int(time.monotonic() - started) + 2
        wait_until(lambda: look_alikes[-1] in server.text_log())
        lines = server.reports()
    others = [line for line in lines if f"client={LOOPBACK} " not in line]
    assert re.findall(r"name=(\S+)\.", "\n".join(others)) == look_alikes
    assert any(EMOJI in line for line in lines) and any(LOOK_ALIKE in line for line in lines)
    assert len(lines) <= 2 * 10 * seconds_touched


def test_concurrent_queries_are_all_counted(server):
    with server.configure(action="refused", log_rate=1000000).start():
        with ThreadPoolExecutor(8) as pool:
            rcodes = list(pool.map(server.rcode, [EMOJI, HONEST] * 200))
        assert rcodes == ["REFUSED", "NOERROR"] * 200
        assert server.count() == len(server.reports()) == 200


def test_a_message_without_a_question_does_no_harm(server):
    with server.configure(action="refused").start():
        with socket.socket(type=socket.SOCK_DGRAM) as client:
            client.sendto(dns.message.Message().to_wire(), (LOOPBACK, server.port))
        assert server.rcode(EMOJI) == "REFUSED"
        assert server.count() == 1
