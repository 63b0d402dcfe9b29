"""adopt(): a change of tables while the registry stays open, and an import."""

import random
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from psycopg import IsolationLevel, errors

from cluster import value
from processes import wait_until
from zones import NEXT_TABLES, TABLES, new_zone, register, rows, with_zone

ADOPT = "SELECT zone2.adopt('zone1.registration')"
STRASSE = "xn--strae-oqa"


@pytest.fixture
def registry(postgres):
    return with_zone(postgres)


def load(db, *names, columns="label, holder", table="public.sold", domain=None):
    """Imports rows, and returns how many were taken."""
    db.execute(f"CREATE TABLE {table} ({columns.replace(',', ' text,')} text)")
    with db.cursor().copy(f"COPY {table} FROM STDIN") as copy:
        for name in names:
            copy.write_row(name)
    return value(db, "SELECT adopt(%s, %s)", table, domain)


def exceptions(db):
    return dict(db.execute("SELECT idna_to_unicode(label), rule FROM exceptions").fetchall())


def test_new_tables_keep_every_name(postgres, registry, db):
    for label, holder in [("maß", "a"), ("mass", "a"), ("ça", "a"), ("ca", "b"), ("über", "c")]:
        assert register(db, label, holder, "de" if "ma" in label else "fr")[0] == "ok"
    db.execute("SELECT reserve('nic')")
    new_zone(postgres, registry, "zone2", tables=NEXT_TABLES)
    with postgres.connect(registry) as new, ThreadPoolExecutor() as pool:
        with db.transaction():
            register(db, "late", "d")
            waiter = new.info.backend_pid
            adopted = pool.submit(value, new, ADOPT)
            wait_until(lambda: value(db, "SELECT pg_blocking_pids(%s)", waiter))
        assert adopted.result() == 7 and rows(new) == rows(db)
        for call in "register('later', 'd')", "check_label('later')", "rdap_variants('maß')":
            with pytest.raises(errors.ObjectNotInPrerequisiteState, match="zone2"):
                db.execute(f"SELECT * FROM {call}")

        assert exceptions(new) == {"ca": "collision", "ça": "collision", "über": "repertoire"}
        assert "U+00FC" in str(value(new, "SELECT message FROM exceptions WHERE holder = 'c'"))
        assert register(new, "über", "d", "de") == ("registered", "xn--ber-goa")
        assert register(new, "niç", "d") == ("reserved", "nic")
        new.execute("UPDATE registration SET holder = 'e' WHERE source = label AND holder = 'a'")
        assert value(new, "SELECT count(*) FROM registration WHERE holder = 'e'") == 3
        new.execute("DELETE FROM registration WHERE label = 'ca'")
        assert register(new, "ca", "b") == ("collision", "xn--a-5fa")

    # Without German, the variant has another key than its source, and both stay.
    new_zone(postgres, registry, "zone3", tables="fr.xml")
    with postgres.connect(registry) as newest:
        assert value(newest, "SELECT adopt('zone2.registration')") == 6
        assert {("mass", "mass", "e"), ("xn--ma-hia", "xn--ma-hia", "e")} <= rows(newest)


def test_a_variant_that_is_no_longer_lawful_stays_with_its_source(postgres, registry, db):
    for label in "straße", "strasse":
        register(db, label, "anna")
    new_zone(postgres, registry, "zone2", tables="block-all-variants:de.xml")
    with postgres.connect(registry) as new:
        new.execute(ADOPT)
        assert rows(new) == rows(db)
        assert exceptions(new) == {"straße": "collision", "strasse": "collision"}


class Client:
    """Changes names of its own at random, and keeps track of all that was acknowledged."""

    def __init__(self, connection, number):
        self.connection, self.number, self.order = connection, number, random.Random(number)
        self.zone, self.writes = "zone1", 0
        self.names: dict[str, tuple[str, str]] = {}

    def write(self):
        word = f"w{self.number}x{self.order.randrange(40)}"
        source, variant, holder = f"{word}ß", f"{word}ss", f"h{self.writes}"
        create = f"SELECT ok FROM {self.zone}.register(%s, %s)"
        bundle = [label for label in (source, variant) if label in self.names]
        if not bundle:
            assert value(self.connection, create, source, holder)
            self.names[source] = (source, holder)
        elif variant not in bundle and self.order.random() < 0.6:
            assert value(self.connection, create, variant, self.names[source][1])
            self.names[variant] = self.names[source]
        elif self.order.random() < 0.6:
            update = (
                f"UPDATE {self.zone}.registration SET holder = %s WHERE label = idna_a_label(%s)"
            )
            assert self.connection.execute(update, (holder, source)).rowcount == 1
            self.names |= dict.fromkeys(bundle, (source, holder))
        else:
            gone = self.order.choice(bundle)
            delete = f"DELETE FROM {self.zone}.registration WHERE label = idna_a_label(%s)"
            assert self.connection.execute(delete, (gone,)).rowcount == 1
            for label in bundle[bundle.index(gone) :]:
                del self.names[label]
        self.writes += 1

    def run(self, stop):
        while not stop.wait(0.002):
            try:
                self.write()
            except errors.ObjectNotInPrerequisiteState:
                assert self.zone == "zone1"
                self.zone = "zone2"


@contextmanager
def traffic(postgres, registry, db):
    """Yields a wait for more writes by each client. In the end zone2 must have exactly theirs."""
    stop = threading.Event()
    clients = [Client(postgres.connect(registry), number) for number in range(3)]
    with ThreadPoolExecutor() as pool:
        runs = [pool.submit(client.run, stop) for client in clients]

        def await_writes():
            for client, run in zip(clients, runs, strict=True):
                goal = client.writes + 30
                wait_until(lambda c=client, r=run, g=goal: c.writes >= g or r.done())  # type: ignore[misc]

        try:
            await_writes()
            yield await_writes
            await_writes()
        finally:
            stop.set()
            for client, run in zip(clients, runs, strict=True):
                run.exception()
                client.connection.close()
        for run in runs:
            run.result()
    query = "SELECT idna_to_unicode(label), idna_to_unicode(source), holder FROM zone2.registration"
    stored = {label: (source, holder) for label, source, holder in db.execute(query)}
    assert stored == {label: row for client in clients for label, row in client.names.items()}
    assert {client.zone for client in clients} == {"zone2"}


@contextmanager
def stalled_copy(postgres, registry, db, is_last_pass):
    """Holds adopt() between two of its writes. Yields its result, and a way to let it go on."""
    db.execute(f"""
        CREATE FUNCTION public.stall() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
            IF {is_last_pass} = EXISTS (SELECT FROM pg_trigger WHERE tgname = 'moved') THEN
                PERFORM pg_advisory_xact_lock_shared(1);
            END IF;
            RETURN NULL;
        END $$;
        CREATE TRIGGER stall AFTER INSERT ON zone2.{"_copied" if is_last_pass else "registration"}
            EXECUTE FUNCTION public.stall();
        SELECT pg_advisory_lock(1)
    """)
    with postgres.connect(registry) as copier, ThreadPoolExecutor() as pool:
        process = copier.info.backend_pid
        result = pool.submit(value, copier, ADOPT)
        try:
            waits = "SELECT wait_event = 'advisory' FROM pg_stat_activity WHERE pid = %s"
            wait_until(lambda: result.done() or value(db, waits, process))
            assert not result.done()
            yield result, process
        finally:
            db.execute("SELECT pg_advisory_unlock(1)")


def test_clients_write_during_the_copy_and_nothing_is_lost(postgres, registry, db):
    new_zone(postgres, registry, "zone2", tables=NEXT_TABLES)
    with traffic(postgres, registry, db) as await_writes:
        with stalled_copy(postgres, registry, db, is_last_pass=False) as (adopted, _):
            await_writes()
        adopted.result()


@pytest.mark.parametrize("is_last_pass", [False, True])
def test_a_killed_copy_leaves_no_trace(postgres, registry, db, is_last_pass):
    new_zone(postgres, registry, "zone2", tables=NEXT_TABLES)
    with traffic(postgres, registry, db) as await_writes:
        with stalled_copy(postgres, registry, db, is_last_pass) as (adopted, process):
            db.execute("SELECT pg_terminate_backend(%s)", (process,))
            assert isinstance(adopted.exception(), errors.OperationalError)
        await_writes()
        assert rows(db, "zone2.registration") == set()
        db.execute(ADOPT)


def test_a_rehearsal_is_brought_up_to_date(postgres, registry, db):
    new_zone(postgres, registry, "zone2", tables=NEXT_TABLES)
    with traffic(postgres, registry, db) as await_writes:
        for _ in range(2):
            assert value(db, "SELECT zone2.rehearse('zone1.registration')")
            await_writes()
        with pytest.raises(errors.ObjectNotInPrerequisiteState, match="rehearsal"):
            db.execute("SELECT zone2.register('early', 'a')")
        db.execute(ADOPT)
    assert value(db, "SELECT count(*) FROM zone2._copied") == 0


def test_one_open_transaction_does_not_hold_up_all_other_writers(postgres, registry, db):
    new_zone(postgres, registry, "zone2", tables=NEXT_TABLES)
    with postgres.connect(registry) as copier, ThreadPoolExecutor() as pool:
        with postgres.connect(registry) as slow, slow.transaction():
            slow.execute("SELECT zone1.register('slow', 'a')")
            process = copier.info.backend_pid
            adopted = pool.submit(value, copier, ADOPT)
            wait_until(lambda: value(db, "SELECT pg_blocking_pids(%s)", process))
            assert register(db, "quick", "b") == ("ok", None)
        assert adopted.result() == 2


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("language", ["de", None])
def test_an_import_forms_bundles(db, order, language):
    names = [("straße", "anna"), ("strasse", "anna"), ("maß", "anna"), ("mass", "bruno")]
    names += [("café", "carla"), ("cafe", "carla")]
    tagged = [(*name, language and ("fr" if "caf" in name[0] else "de")) for name in names[::order]]
    assert load(db, *tagged, columns="label, holder, language") == 6
    assert {row for row in rows(db) if row[0] != row[1]} == {("strasse", STRASSE, "anna")}
    assert exceptions(db).keys() == {"maß", "mass", "café", "cafe"}
    with pytest.raises(errors.ForeignKeyViolation):
        db.execute("UPDATE registration SET holder = 'bruno' WHERE label = 'strasse'")


@pytest.mark.parametrize("first, second", [("straße", "strasse"), ("strasse", "straße")])
def test_an_import_joins_the_names_that_are_there(db, first, second):
    register(db, first, "anna")
    register(db, "café", "bruno")
    db.execute("SELECT reserve('nic')")
    load(db, (second, "anna"), ("cafe", "carla"), ("nic", None))
    assert ("strasse", STRASSE, "anna") in rows(db) and len(rows(db)) == 5
    assert exceptions(db).keys() == {"café", "cafe"}
    with pytest.raises(errors.UniqueViolation):
        load(db, ("café", "dora"), table="public.more")


def test_a_name_that_was_there_outlasts_the_copied_source_that_it_joined(db):
    register(db, "strasse", "anna")
    db.execute("CREATE TABLE public.sold (label, holder) AS VALUES ('straße', 'anna')")
    db.execute("SELECT rehearse('sold')")
    assert ("strasse", STRASSE, "anna") in rows(db)
    db.execute("DELETE FROM sold; SELECT adopt('sold')")
    assert rows(db) == {("strasse", "strasse", "anna")}


def test_rows_that_cannot_be_read_do_not_abort_the_rest(db):
    warnings = []
    db.add_notice_handler(lambda notice: warnings.append(notice.message_primary))
    notes = {
        ("Müller", "a"): ("xn--mller-kva", "respelled"),
        ("GRÜN", "a"): ("xn--grn-ioa", "respelled"),
        ("u\u0308ber", "a"): ("xn--ber-goa", "respelled"),
        ("\ufeffbom", "a"): ("bom", "respelled"),
        (" maus\r", "a"): ("maus", "respelled"),
        ("Bär", "b"): (None, "repeated"),
        ("xn--0", "a"): (None, "punycode"),
        ("haus.example", "a"): (None, "dot-in-label"),
        ("a" * 64, "a"): (None, "label-too-long"),
        ("", "a"): (None, "empty-label"),
        (None, "a"): (None, "empty-label"),
        ("laus", ""): (None, "no-holder"),
    }
    plain = [("bär", "a"), ("HAUS", "a"), ("☃", "a"), ("'; --", "a"), ("nic", None)]
    assert load(db, *notes, *plain) == 10 == len(rows(db))
    found = db.execute("SELECT label, holder, stored_label, rule FROM import_notes")
    assert {row[:2]: row[2:] for row in found} == notes
    assert warnings == ["rows of sold that were left out: 7"]
    assert register(db, "müller", "b")[0] == "registered"
    assert set(db.execute("SELECT label FROM exceptions")) == {("xn--n3h",), ("'; --",)}


def test_an_import_from_a_database_without_an_encoding(postgres):
    with postgres.connect(with_zone(postgres, encoding="SQL_ASCII")) as db:
        db.execute(r"""CREATE TABLE public.sold (label, holder) AS
                       VALUES (E'm\xfcller', 'a'), ('gruß', E'J\xfcrgen'), ('gruss', E'J\xfcrgen')""")
        assert value(db, "SELECT adopt('sold')") == 2
        assert value(db, "SELECT count(DISTINCT source) FROM registration") == 1
        assert value(db, "SELECT rule FROM import_notes") == "utf8"


def test_an_import_takes_only_the_columns_that_it_knows(db):
    db.execute("""CREATE TABLE public.sold AS
                  SELECT 'haus'::char(20) label, 7 holder, 'haus.example' AS domain, 'web' AS source""")
    assert value(db, "SELECT adopt('sold')") == 1 and rows(db) == {("haus", "haus", "7")}


def test_separate_zones_become_a_set_of_domains(postgres):
    registry = with_zone(postgres, "one=de.xml;two=de.xml,fr.xml")
    names = "SELECT label, domain, source, source_domain, idn_table FROM registration"
    with postgres.connect(registry) as db:
        with pytest.raises(errors.InvalidParameterValue, match="set of domains"):
            load(db, ("haus", "a"), table="public.unplaced")
        load(db, ("straße", "a"), ("maus", "a"), ("haus", "a"), domain="one")
        more = [("strasse", "a", "de", "two"), ("maus", "a", "fr", "two"), ("haus", "b", "", "two")]
        columns = "label, holder, language, domain"
        assert (
            load(db, *more, ("laus", "a", "", "three"), columns=columns, table="public.more") == 3
        )
        assert value(db, "SELECT rule FROM import_notes") == "unknown-domain"
        before = set(db.execute(names))
        assert ("strasse", "two", STRASSE, "one", "de.xml") in before
        assert ("maus", "two", "maus", "one", "fr.xml") in before
        assert set(db.execute("SELECT label, domain FROM exceptions")) == {
            ("haus", "one"),
            ("haus", "two"),
        }
    new_zone(postgres, registry, "zone2", tables=f"one=de.xml;two={TABLES};three=fr.xml")
    with postgres.connect(registry) as db:
        db.execute(ADOPT)
        assert set(db.execute(names)) == before


def test_what_adopt_refuses(db):
    db.execute("CREATE TABLE public.nameless (label text, registrant text)")
    load(db, ("haus", "a"))
    for arguments, error in [
        ("'nameless'", errors.UndefinedColumn),
        ("'registration'", errors.InvalidParameterValue),
        ("'sold'", errors.ObjectNotInPrerequisiteState),
        ("'nameless', 'other'", errors.InvalidParameterValue),
    ]:
        with pytest.raises(error):
            db.execute(f"SELECT adopt({arguments})")
    db.isolation_level = IsolationLevel.REPEATABLE_READ
    with pytest.raises(errors.InvalidTransactionState), db.transaction():
        db.execute("SELECT adopt('nameless')")
