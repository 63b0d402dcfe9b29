"""The schema of registry.sql: several tables, the same-entity rule, RDAP and two servers."""

import random
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial

import pytest
from psycopg import IsolationLevel, errors

import cluster
from cluster import DATA, PAGE, value
from pages import replace_once
from processes import LOOPBACK, PATIENCE, wait_until
from test_races import client, levels
from zones import EXAMPLES, NEXT_TABLES, TABLES, follow, new_zone, register, rows, with_zone


@pytest.fixture
def registry(postgres):
    return with_zone(postgres)


def test_the_page(postgres):
    postgres.add_tables(*EXAMPLES.glob("*.xml"))
    database = postgres.new_database("")
    sections = ["A registry's schema", "RDAP", "Changing the tables", "Variant top-level domains"]
    for heading in [*sections, "Importing a registry"]:
        follow(postgres, database, heading)


@pytest.mark.parametrize(
    "query, expected",
    [
        (
            "name, languages, version, date FROM idna_tables(zone_pin()) OFFSET 1",
            ("fr.xml", ["fr"], "1", "2026-01-15"),
        ),
        (
            "ok, idn_table, tables, a_label, key FROM idna_judge(zone_pin(), 'MAUS')",
            (True, "de.xml", ["de.xml", "fr.xml"], "maus", b"maus"),
        ),
        (
            "rule, code_point, idn_table, tables, key FROM idna_judge(zone_pin(), 'café', 'DE')",
            ("repertoire", "U+00E9", "de.xml", [], b"cafe"),
        ),
        ("rule, a_label, key FROM idna_judge(zone_pin(), 'xn--0')", ("punycode", None, None)),
        (
            "* FROM idna_relation(zone_pin(), 'maß', 'mass')",
            ("variant", "de.xml", "allocatable", True),
        ),
        (
            "* FROM idna_relation(zone_pin(), 'maß', 'xn--ma-hia')",
            ("same-label", None, None, False),
        ),
        ("* FROM idna_relation(zone_pin(), 'maß', 'maus')", ("none", None, None, False)),
        ("count(*) FROM idna_variants(zone_pin(), repeat('é', 7))", (128,)),
        ("count(*) FROM idna_variants(zone_pin(), repeat('é', 40), '', 'allocatable')", (0,)),
        ("count(*) FROM idna_variants(zone_pin(), 'дом')", (0,)),
        ("idna_a_label('XN--LS8H'), idna_a_label('maß')", ("xn--ls8h", "xn--ma-hia")),
        ("bool_and(amvalidate(oid)) FROM pg_opclass WHERE opcname LIKE 'idna%'", (True,)),
    ],
    ids=lambda case: str(case)[:50],
)
def test_answers(db, query, expected):
    assert db.execute("SELECT " + query).fetchall() == [expected]


@pytest.mark.parametrize(
    "call, state",
    [
        ("idna_variants(zone_pin(), repeat('é', 20))", "54000"),
        ("idna_a_label('a.b')", "22P02"),
        ("idna_admit(zone_pin(), ROW('a', '', 'b', ''), '{NULL}')", "22004"),
        ("idna_admit(zone_pin(), ROW('a', '', 'b', ''), '{\"(,,,)\"}')", "22023"),
        ("register('a', NULL)", "22004"),
        ("reserve('Übel')", "23514"),
        ("reserve('u' || chr(776) || 'bel')", "23514"),
        ("idna_variants(zone_pin(), 'maß', 'no-such-tag')", "22023"),
        ("idna_variants(zone_pin(), 'maß', 'de', 'alocatable')", "22023"),
        ("idna_relation(zone_pin(), 'maß', 'mass', 'no-such-tag')", "22023"),
        ("register('a', 'b', domain => 'other')", "22023"),
        ("idna_judge(idna_pin('one=de.xml;two=fr.xml'), 'a')", "22023"),
        ("rdap_variants('a', 'other')", "22023"),
        ("idna_pin('blocks:de.xml')", "22023"),
        ("idna_pin('blocking:de.xml,idn-only')", "22023"),
        ("idna_pin('one=de.xml;one=fr.xml')", "42710"),
        ("idna_pin('one=de.xml;fr.xml')", "42602"),
        ("idna_pin('bücher=de.xml')", "42602"),
    ],
)
def test_errors(db, call, state):
    with pytest.raises(errors.Error) as raised:
        db.execute("SELECT * FROM " + call)
    assert raised.value.sqlstate == state


def test_every_refusal_has_its_reason(db):
    assert value(db, "SELECT reserve('boss') AND reserve('boß') AND reserve('BOSS')")
    assert register(db, "café", "anna") == ("ok", None)
    assert not value(db, "SELECT reserve('cafe') OR reserve('café')")
    for label, language, expected in [
        ("XN--CAF-DMA", None, ("registered", "xn--caf-dma")),
        ("cafe", "de", ("collision", "xn--caf-dma")),
        ("boss", None, ("reserved", "boss")),
        ("thé", "de", ("repertoire", None)),
        ("thé", "nl", ("language", None)),
        ("a.b", None, ("dot-in-label", None)),
        ("-a", None, ("hyphen-start-end", None)),
        (None, None, ("empty-label", None)),
        ("'; DROP TABLE registration", None, ("std3", None)),
    ]:
        assert register(db, label, "anna", language) == expected
    assert len(rows(db)) == 3


@pytest.mark.parametrize("label", ["☃", "дом", "-a", "a_b", "ab--c", "aא"])
def test_a_label_that_no_table_takes_can_be_reserved(db, label):
    assert value(db, "SELECT reserve(%s)", label)
    assert value(db, "SELECT label = idna_a_label(%s) FROM registration", label)


@pytest.mark.parametrize(
    "language, rule", [("no-such-tag", "language"), ("fr", "collision"), ("DE", "ok"), (None, "ok")]
)
def test_a_variant_answers_to_its_own_tag_too(db, language, rule):
    register(db, "straße", "anna", "de")
    assert register(db, "strasse", "anna", language)[0] == rule


def test_a_tag_is_not_read_in_the_locale_of_the_database(postgres):
    postgres.add_tables(DATA / "tables" / "lgr" / "sl2024-it.xml")
    database = postgres.new_database("", options="LOCALE_PROVIDER icu ICU_LOCALE 'tr'")
    new_zone(postgres, database, "zone1", tables="sl2024-it.xml")
    with postgres.connect(database) as db:
        assert value(db, "SELECT lower('IT')") == "\u0131t"
        assert register(db, "ISOLA", "anna", "IT") == ("ok", None)
        db.execute("CREATE TABLE public.sold AS SELECT 'PIÙ' label, 'b' holder, 'IT' AS language")
        db.execute("SELECT adopt('public.sold')")
        stored = set(db.execute("SELECT label, language, idn_table FROM registration"))
        assert stored == {("isola", "it", "sl2024-it.xml"), ("xn--pi-pka", "it", "sl2024-it.xml")}


def test_the_calls_stay_with_their_schema_when_it_is_renamed(postgres, registry, db):
    register(db, "maß", "anna")
    db.execute("ALTER SCHEMA zone1 RENAME TO old")
    new_zone(postgres, registry, "zone1", tables=TABLES)
    with postgres.connect(registry) as later:
        for number, session in enumerate([db, later]):
            assert value(session, "SELECT ok FROM old.register(%s, 'anna')", f"haus{number}")
            assert value(session, "SELECT old.reserve(%s)", f"nic{number}")
            assert value(session, "SELECT rule FROM old.check_label('maß')") == "registered"
            assert value(session, "SELECT ok FROM check_label('maß')")
            assert value(session, "SHOW search_path") == "zone1, public"
    assert len(rows(db, "old.registration")) == 5 and rows(db) == set()

    db.execute('ALTER SCHEMA zone1 RENAME TO "New One"')
    assert value(db, """SELECT "New One".adopt('old.registration')""") == 5
    assert len(rows(db, '"New One".registration')) == 5


def test_a_name_has_its_own_table_however_it_was_written(db):
    for label, language in [("maus", "fr"), ("haus", None), ("café", None), ("maß", None)]:
        register(db, label, "anna", language)
    db.execute(
        "INSERT INTO registration VALUES (idna_key(zone_pin(), 'mass'), 'mass', 'xn--ma-hia', '', 'anna')"
    )
    db.execute("SELECT reserve('nic')")
    assert dict(
        db.execute("SELECT idna_to_unicode(label), idn_table FROM registration").fetchall()
    ) == {
        "maus": "fr.xml",
        "haus": "de.xml",
        "café": "fr.xml",
        "maß": "de.xml",
        "mass": "de.xml",
        "nic": None,
    }


def test_rdap_lists_the_bundle_from_any_of_its_names(db):
    def variants(label):
        return dict(
            db.execute("SELECT unicode_name, relation FROM rdap_variants(%s)", (label,)).fetchall()
        )

    restricted = "registration restricted"
    for label in "aßbß", "assbß", "café":
        register(db, label, "anna")
    assert variants("aßbß") == {"assbß": "registered", "aßbss": restricted, "assbss": restricted}
    assert variants("assbß") == {"aßbß": "registered", "aßbss": restricted, "assbss": restricted}
    assert variants("café") == variants("assbss") == variants("free") == {}
    with pytest.raises(errors.ProgramLimitExceeded):
        db.execute("SELECT * FROM rdap_variants('aßbß', most => 2)")


def test_a_blocking_table_takes_no_label_but_its_variants_collide(postgres):
    names = ["sl2024-und-Latn.xml", "sl2024-und-Cyrl.xml", "rz5-common.xml"]
    postgres.add_tables(*(DATA / "tables" / "lgr" / name for name in names))
    apple, pace = "\u0430\u0440\u0440\u04cf\u0435", "\u0440\u0430\u0441\u0435" + "1"
    for tables, rule in [("{},{}", "ok"), ("{},{},blocking:{}", "collision")]:
        with postgres.connect(with_zone(postgres, tables.format(*names))) as db:
            assert [register(db, label, "anna")[0] for label in ("apple", "pace1")] == ["ok"] * 2
            assert [register(db, label, "bruno")[0] for label in (apple, pace)] == [rule] * 2
            assert register(db, "a\u0440\u0440ly", "bruno")[0] == "repertoire"


def test_each_policy_makes_another_pin(db):
    lists = ["de.xml,fr.xml", "de.xml,blocking:fr.xml", "de.xml,block-all-variants:fr.xml"]
    lists += ["de.xml,fr.xml,idn-only", "a=de.xml;b=fr.xml", "a=de.xml,idn-only;b=fr.xml"]
    pins = [str(value(db, "SELECT idna_pin(%s)", tables)) for tables in lists]
    assert [pin.split("@")[0] for pin in pins] == lists
    assert len({pin.split("#")[1] for pin in pins}) == len(lists)
    assert value(db, "SELECT idna_pin(' a = idn-only, de.xml ; b = fr.xml')") == pins[-1]
    assert db.execute("SELECT * FROM idna_policies(%s)", (pins[1],)).fetchall() == [
        ("", "de.xml", None, False),
        ("", "fr.xml", "blocking", False),
    ]


SET_OF_DOMAINS = "one=de.xml;two=de.xml,fr.xml"


def test_a_bundle_has_one_holder_in_all_domains(postgres):
    with postgres.connect(with_zone(postgres, SET_OF_DOMAINS)) as db:
        assert register(db, "maus", "anna", "de", "one") == ("ok", None)
        assert register(db, "maus", "bruno", "fr", "two") == ("same-entity", "maus")
        assert register(db, "maus", "anna", "fr", "two") == ("ok", "maus")
        assert register(db, "maus", "anna", "fr", "two") == ("registered", "maus")
        assert value(db, "SELECT idn_table FROM registration WHERE domain = 'two'") == "fr.xml"
        with pytest.raises(errors.ForeignKeyViolation):
            db.execute("UPDATE registration SET holder = 'bruno' WHERE domain = 'two'")
        db.execute("UPDATE registration SET holder = 'bruno' WHERE domain = source_domain")
        assert rows(db) == {("maus", "maus", "bruno")}

        register(db, "haus", "anna", None, "one")
        with pytest.raises(errors.ExclusionViolation):
            db.execute("""INSERT INTO registration (key, label, source, holder, domain, source_domain)
                          VALUES ('haus', 'haus', 'haus', 'bruno', 'two', 'two')""")
        assert value(db, "SELECT reserve('nic') AND NOT reserve('haus')")
        assert {register(db, "nic", "a", None, domain)[0] for domain in ("one", "two")} == {
            "reserved"
        }
        with pytest.raises(errors.InvalidParameterValue, match="set of domains"):
            register(db, "laus", "anna")


def test_a_second_domain_does_not_loosen_the_rule_of_the_first(postgres):
    postgres.add_tables(DATA / "tables" / "lgr" / "sl2024-und-Latn.xml")
    tables = "one=block-all-variants:sl2024-und-Latn.xml,de.xml;two=de.xml"
    with postgres.connect(with_zone(postgres, tables)) as db:
        assert register(db, "maß", "anna", "und-Latn", "one")[0] == "ok"
        assert register(db, "maß", "anna", "de", "two")[0] == "ok"
        assert register(db, "mass", "anna", "de", "one")[0] == "collision"
        listed = "SELECT in_domain FROM rdap_variants('maß', 'two') WHERE ldh_name = 'mass'"
        assert value(db, listed) == "two"
        assert register(db, "mass", "anna", "de", "two")[0] == "ok"


def test_icann_tables(postgres):
    names = ["sl2024-de.xml", "sl2024-und-Arab.xml", "sl2024-zh.xml"]
    postgres.add_tables(*(DATA / "tables" / "lgr" / name for name in names))
    with postgres.connect(with_zone(postgres, ",".join(names))) as db:
        for label, variant in [
            ("straße", "strasse"),
            ("المملكةالعربيةالسعودية", "المملكهالعربيهالسعوديه"),
            ("中国", "中國"),
        ]:
            source = value(db, "SELECT idna_a_label(%s)", label)
            assert register(db, label, "anna") == ("ok", None)
            assert register(db, variant, "bruno") == ("same-entity", source)
            assert register(db, variant, "anna") == ("ok", source)


def test_a_bundle_moves_and_goes_as_one(db):
    register(db, "maß", "anna", "DE")
    register(db, "mass", "anna")
    with pytest.raises(errors.ForeignKeyViolation):
        db.execute("UPDATE registration SET holder = 'bruno' WHERE label = 'mass'")
    db.execute("UPDATE registration SET holder = 'bruno' WHERE label = 'xn--ma-hia'")
    assert db.execute("SELECT DISTINCT holder, language FROM registration").fetchall() == [
        ("bruno", "de")
    ]
    db.execute("DELETE FROM registration WHERE label = 'xn--ma-hia'")
    assert rows(db) == set()


@pytest.mark.parametrize(
    "label, source, holder, constraint",
    [
        ("mass", "mass", "anna", "no_collision"),
        ("mass", "xn--ma-hia", "bruno", "same_entity"),
        ("mass", "xn--ma-hia", None, "allowed"),
        ("cafe", "xn--caf-dma", "anna", "allowed"),
        ("xn--d1aqf", "xn--d1aqf", "anna", "allowed"),
        ("thé", "thé", "anna", "one_spelling"),
    ],
)
def test_a_plain_insert_meets_the_same_rules(db, label, source, holder, constraint):
    register(db, "maß", "anna")
    register(db, "café", "anna")
    insert = "INSERT INTO registration VALUES (idna_key(zone_pin(), %s), %s, %s, '', %s)"
    with pytest.raises(errors.IntegrityError) as raised:
        db.execute(insert, (label, label, source, holder))
    assert raised.value.diag.constraint_name == constraint


@pytest.mark.parametrize("tables, domain", [(TABLES, None), (SET_OF_DOMAINS, "two")])
def test_a_client_needs_only_the_privileges_that_the_page_names(postgres, tables, domain):
    role = f"epp_{domain}".lower()
    grants = PAGE.block("sql", "GRANT USAGE ON SCHEMA zone1")
    if domain:
        grants += (
            PAGE.block("sql", "GRANT INSERT (domain").splitlines()[0].replace("brand", "zone1")
        )
    with postgres.connect(with_zone(postgres, tables)) as db:
        db.execute(f"CREATE ROLE {role}; {grants.replace('epp', role)} SET ROLE {role}")
        for label in "maß", "mass":
            assert register(db, label, "anna", None, domain)[0] == "ok"
        assert value(db, "SELECT reserve('nic')")
        assert value(db, "SELECT count(*) > 0 FROM rdap_variants('maß', %s)", domain)
        db.execute("UPDATE registration SET holder = 'bruno' WHERE label = 'xn--ma-hia'")
        with pytest.raises(errors.InsufficientPrivilege):
            db.execute("UPDATE registration SET adopted = true")


def test_a_database_in_another_encoding_takes_a_labels(postgres):
    with postgres.connect(with_zone(postgres, "bazaar", "LATIN1")) as db:
        assert register(db, "xn--mgbce3h", "anna") == ("ok", None)
        assert register(db, "xn--mgbce12c", "bruno") == ("collision", "xn--mgbce3h")


def persist(connection, work):
    """Runs a transaction until it is not cancelled, as a client above READ COMMITTED must."""
    for _ in range(100):
        try:
            with connection.transaction():
                return work()
        except (errors.SerializationFailure, errors.DeadlockDetected):
            continue
    raise TimeoutError


def race(server, database, level, words=40, domains=(None,)):
    """Four holders try every spelling of the same words at once, and one hands bundles on."""
    start = threading.Barrier(4, timeout=PATIENCE)

    def run(number):
        order, holder = random.Random(number), f"holder{number}"
        transfer = """UPDATE registration SET holder = 'heir'
                      WHERE label = idna_a_label(%s) AND (source, source_domain) = (label, domain)"""
        with client(server, database, level) as connection:
            for word in range(words):
                spellings = [f"a{one}{word}{two}" for one in ("ß", "ss") for two in ("ß", "ss")]
                start.wait()
                for label in [spellings[0]] * (word % 2) + order.sample(spellings, 4):
                    for domain in order.sample(domains, len(domains)):
                        persist(
                            connection, partial(register, connection, label, holder, None, domain)
                        )
                    if number == 0 and word % 4 == 1:
                        persist(
                            connection,
                            lambda first=spellings[0]: connection.execute(transfer, (first,)),
                        )

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(run, range(4)))
    with server.connect(database) as db:
        bundles = db.execute("""
            SELECT count(DISTINCT holder), count(DISTINCT (source, source_domain)), count(*),
                   bool_and(label = source OR
                            (idna_relation(idna_domain_pin(zone_pin(), domain), source, label)).allocatable)
            FROM registration GROUP BY key
        """).fetchall()
    assert len(bundles) == words
    assert {(holders, sources, lawful) for holders, sources, _, lawful in bundles} == {(1, 1, True)}
    assert sum(size == 4 * len(domains) for _, _, size, _ in bundles) >= words // 4


@levels
def test_racing_holders_never_share_a_bundle(postgres, registry, level):
    race(postgres, registry, level)


@levels
def test_racing_holders_never_share_a_bundle_across_domains(postgres, level):
    race(postgres, with_zone(postgres, SET_OF_DOMAINS), level, words=16, domains=("one", "two"))


@pytest.mark.parametrize(
    "first_does, outcome",
    [
        ("SELECT register('mass', 'anna')", ("registered", "mass")),
        ("UPDATE registration SET holder = 'bruno'", ("same-entity", "xn--ma-hia")),
        ("DELETE FROM registration", ("ok", None)),
    ],
)
def test_a_variant_waits_for_what_happens_to_its_source(
    postgres, registry, db, first_does, outcome
):
    register(db, "maß", "anna")
    with postgres.connect(registry) as second, ThreadPoolExecutor() as pool:
        with postgres.connect(registry) as first, first.transaction():
            first.execute(first_does)
            waiter = second.info.backend_pid
            waiting = pool.submit(register, second, "mass", "anna")
            wait_until(lambda: value(db, "SELECT pg_blocking_pids(%s)", waiter))
        assert waiting.result() == outcome


def test_two_servers_behind_postgres_fdw(postgres):
    with ExitStack() as stack:
        shards = {name: stack.enter_context(cluster.start()) for name in ("one", "two")}
        databases = {name: with_zone(shard) for name, shard in shards.items()}
        script = PAGE.block("sql", "CREATE SERVER")
        for name, shard in shards.items():
            place = f"host '{LOOPBACK}', port '{shard.port}', dbname '{databases[name]}'"
            script = replace_once(f"host '{name}.example', dbname 'registry'", place, script)
        front = postgres.new_database(script.replace("user 'registry'", "user 'admin'"))
        new_zone(postgres, front, "zone1", tables=TABLES, servers="one,two")
        race(postgres, front, IsolationLevel.READ_COMMITTED, words=20)

        held = [rows(stack.enter_context(shards[name].connect(databases[name]))) for name in shards]
        db = stack.enter_context(postgres.connect(front))
        assert all(held) and held[0] | held[1] == rows(db) and not held[0] & held[1]
        assert value(db, "SELECT reserve('nic')") and register(db, "nic", "a")[0] == "reserved"

        # A registration opens a connection to one server only.
        db.execute("SELECT postgres_fdw_disconnect_all()")
        assert [register(db, label, "a")[0] for label in ("maß", "mass") * 5][:2] == ["ok", "ok"]
        assert value(db, "SELECT count(*) FROM postgres_fdw_get_connections()") == 1

        for name, shard in shards.items():
            new_zone(shard, databases[name], "zone2", tables=NEXT_TABLES)
        new_zone(postgres, front, "zone2", tables=NEXT_TABLES, servers="one,two")
        # The servers would show it the rows as they were at the rehearsal.
        with pytest.raises(errors.InvalidTransactionState), db.transaction():
            db.execute("SELECT zone2.rehearse('zone1.registration')")
            db.execute("SELECT zone2.adopt('zone1.registration')")
        db.execute("SELECT zone2.rehearse('zone1.registration')")
        db.execute("UPDATE registration SET holder = 'b' WHERE label = 'xn--ma-hia'")
        db.execute("DELETE FROM registration WHERE label = 'nic'")
        register(db, "late", "c")
        db.execute("SELECT zone2.adopt('zone1.registration')")
        assert rows(db, "zone2.registration") == rows(db)
        with pytest.raises(errors.ObjectNotInPrerequisiteState):
            db.execute("DELETE FROM zone1.registration_one")

        db.execute("CREATE TABLE sold (label, holder) AS VALUES ('gruss', 'd'), ('gruß', 'd')")
        db.execute("SELECT zone2.adopt('sold')")
        assert ("gruss", "xn--gru-7ka", "d") in rows(db, "zone2.registration")
