"""Policies and their reloads, in every server."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from names import EMOJI, HONEST, LOOK_ALIKE, a_label
from processes import wait_until
from servers import ALL, Dnsdist, Unbound
from workload import Workload, among_ascii_names, lines_of, protecting_policy, real_idns

MIXED_SCRIPT = a_label("shopж") + ".example"


@pytest.fixture(params=ALL, ids=lambda kind: kind.folder)
def server(request):
    return request.param()


@pytest.mark.parametrize(
    "invalid, deceptive", [("count", "nxdomain"), ("nxdomain", "refused"), ("refused", "count")]
)
def test_each_kind_gets_its_own_action_and_each_rule_its_counter(server, invalid, deceptive):
    rcodes = {"count": "NOERROR", "nxdomain": "NXDOMAIN", "refused": "REFUSED"}
    allowed = "xn--pypal-4ve.ours.example"
    policy = f"protect paypal.com\nallow ours.example\ninvalid {invalid}\ndeceptive {deceptive}\n"
    with server.with_policy(policy).start():
        assert server.rcode(EMOJI) == rcodes[invalid]
        for name in LOOK_ALIKE, MIXED_SCRIPT, LOOK_ALIKE.upper():
            assert server.rcode(name) == rcodes[deceptive]
        assert server.rcode(HONEST) == server.rcode(allowed) == "NOERROR"
        wait_until(lambda: len(server.reports()) == 4)
        if isinstance(server, Dnsdist) and Dnsdist.version() < (1, 8):
            assert server.count() == 4  # It has no place for more counters.
        else:
            assert server.count_of("look-alike") == 2


# Under `preset brands` and `any-idn`, with harbourbank.com protected.
BY_RULE = {
    "embedded-look-alike": a_label("härbourbanklogin") + ".example",
    "near-look-alike": a_label("hąrbourbankk") + ".example",
    "embedded-name": a_label("harbourbank-sécurité") + ".example",
    "any-idn": HONEST,
    "punycode": "xn--99999999999.example",
    "disallowed": EMOJI,
}


@pytest.mark.parametrize(
    "actions",
    [
        # BIND needs a second hook for nxdomain, even if only one rule has that action.
        {"near-look-alike": "nxdomain", "embedded-look-alike": "refused", "disallowed": "refused"},
        {"punycode": "nxdomain", "embedded-name": "refused"},
    ],
    ids=["deceptive", "invalid"],
)
def test_each_rule_gets_its_own_action_and_counter(server, actions):
    policy = "preset brands\nenable any-idn\nprotect harbourbank.com\nallow ready.example\n"
    policy += "".join(f"action {rule} {action}\n" for rule, action in actions.items())
    with server.with_policy(policy + "log-rate 100\n").start():
        for rule, name in BY_RULE.items():
            assert server.rcode(name) == actions.get(rule, "noerror").upper(), rule
        wait_until(lambda: len(server.reports()) == len(BY_RULE))
        logged = {re.findall(r"rule=(\S+)", line)[0]: line for line in server.reports()}
        assert list(logged) == list(BY_RULE)
        assert all("imitates=harbourbank.com" in logged[rule] for rule in list(BY_RULE)[:3])
        if not (isinstance(server, Dnsdist) and Dnsdist.version() < (1, 8)):
            assert [server.count_of(rule) for rule in BY_RULE] == [1] * len(BY_RULE)


def test_a_rule_can_be_counted_while_the_rest_is_enforced(server):
    policy = "preset brands\nprotect harbourbank.com\ndeceptive nxdomain\n"
    with server.with_policy(policy + "action embedded-name count\n").start():
        assert server.rcode(BY_RULE["embedded-look-alike"]) == "NXDOMAIN"
        assert server.ask(BY_RULE["embedded-name"]).answer
        wait_until(lambda: server.count() == 2)


def test_a_setting_overrides_the_policy_and_an_absent_one_does_not(server):
    policy = "invalid nxdomain\ndeceptive nxdomain\nallow-emoji yes\nlog-rate 0\n"
    server.with_policy(policy + "action punycode count\n")
    with server.configure(policy="idn.policy", action="refused").start():
        assert server.rcode("xn--example-.example") == "REFUSED"
        assert server.rcode(BY_RULE["punycode"]) == "NOERROR"
        assert server.rcode(MIXED_SCRIPT) == "NXDOMAIN"
        assert server.rcode(EMOJI) == "NOERROR"
        assert not server.reports()


def test_a_policy_can_judge_names_without_an_a_label(server):
    policy = "protect paypal.com\nenable ascii-look-alike\ndeceptive refused\n"
    with server.with_policy(policy).start():
        assert server.rcode("paypa1.example") == "REFUSED"
        assert server.rcode("paypal.example") == "NOERROR"


def test_a_reload_reads_the_policy_again_and_a_bad_one_changes_nothing(server):
    def rcodes():
        # Enough to fill the caches, and to meet each thread.
        return {server.rcode(name, tcp=tcp) for name in (EMOJI, LOOK_ALIKE) for tcp in [0, 1] * 8}

    with server.with_policy("protect paypal.com\n").start():
        assert rcodes() == {"NOERROR"}
        server.write("idn.policy", "protect paypal.com\ninvalid refused\ndeceptive refused\n")
        server.reload()
        assert rcodes() == {"REFUSED"}

        server.write("idn.policy", "invalid count\nprotekt \x1b[2J\n")
        for _ in range(2):
            told = server.reload() + server.text_log()
            assert re.search(r"idn.policy:2: \W+protekt\W+ is not a setting", told)
            assert rcodes() == {"REFUSED"}

        server.write("idn.policy", "protect paypal.com\ninvalid nxdomain\ndeceptive nxdomain\n")
        server.reload()
        assert rcodes() == {"NXDOMAIN"}


def test_a_hundred_reloads_under_load_lose_nothing_and_keep_no_policy(server, tmp_path):
    homographs = [line.split("\t")[0] for line in lines_of("deception/abuse-idn.tsv")]
    work = Workload(among_ascii_names(real_idns(200) + homographs[::25]), tmp_path)
    policy = protecting_policy() + "log-rate 1\n"
    failures = work.failures(policy)
    assert len(failures) > 50

    def reload_often():
        sizes = []
        for _ in range(100):
            server.reload()
            sizes.append(server.resident_bytes())
        return sizes

    # Otherwise glibc and jemalloc keep freed memory for each thread, in steps of megabytes.
    frugal = ["env", "MALLOC_ARENA_MAX=1", "MALLOC_CONF=narenas:1,dirty_decay_ms:0"]
    server.serving_every_name().with_policy(policy)
    with server.start(frugal), ThreadPoolExecutor() as pool:
        reloads = pool.submit(reload_often)
        while not reloads.done():
            assert work.refusals(server, "-Q", "1500") == failures
        sizes = reloads.result()
    # The first reloads fill the allocator's pools. A leaked guard would add 700 KB at each.
    growth = (min(sizes[80:]) - min(sizes[30:50])) / 50
    print(f"{server.folder}: {growth:.0f} bytes a reload")
    # This release starts a new Python at each reload, and the old one leaks.
    restarts_python = isinstance(server, Unbound) and Unbound.version() == (1, 17)
    assert growth < 100_000 + 450_000 * restarts_python
