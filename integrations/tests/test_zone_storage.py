"""Tables that are kept in the database go wherever it goes."""

import shutil

import pytest
from psycopg import errors

import cluster
from cluster import DATA, PAGE, value
from processes import wait_until
from zones import EXAMPLES, NEXT_TABLES, TABLES, new_zone, register, rows, with_zone

GERMAN = (EXAMPLES / "de.xml").read_bytes()
STORE = "SELECT idna_store_table(%s, %s, %s)"


def lone_copy(server):
    """A database with names, whose table files are gone."""
    hani = DATA / "tables" / "lgr" / "sl2024-und-Hani.xml"
    server.add_tables(hani)
    database = with_zone(server, f"{TABLES},{hani.name}")
    with server.connect(database) as db:
        for label in "maß", "mass", "中国":
            assert register(db, label, "anna")[0] == "ok"
    for file in server.tables.iterdir():
        file.unlink()
    return database


def assert_is_whole(server, database):
    with server.connect(database) as db:
        db.execute("SET search_path = zone1, public")
        assert len(rows(db)) == 3
        assert value(db, "SELECT rule FROM check_label('中國', 'bruno')") == "same-entity"
        assert value(db, "SELECT rule FROM check_label('café', language => 'de')") == "repertoire"
        query = "SELECT content FROM idna_table_files(zone_pin()) WHERE name = 'de.xml'"
        assert value(db, query) == GERMAN
        if not value(db, "SELECT pg_is_in_recovery()"):
            db.execute("REINDEX TABLE registration")
            assert register(db, "中國", "anna") == ("ok", "xn--fiqs8s")


def test_a_dump_carries_them(postgres, tmp_path):
    database = lone_copy(postgres)
    assert_is_whole(postgres, postgres.new_database(postgres.client("pg_dump", database)))

    # This form loads rows and builds indexes in any order.
    postgres.client("pg_dump", database, "-Fc", "--schema=zone1", f"--file={tmp_path}/dump")
    restored = postgres.new_database("CREATE EXTENSION idnaprops")
    postgres.client("pg_restore", restored, "--jobs=4", "--exit-on-error", f"{tmp_path}/dump")
    assert_is_whole(postgres, restored)


def test_a_standby_receives_them():
    with cluster.start() as primary, cluster.empty() as standby:
        address = primary.address("postgres")
        standby.administer("pg_basebackup", "-d", address, "-RN", "-cfast", "-D", "data")
        with standby.running():
            database = lone_copy(primary)
            written = primary.psql("postgres", "SELECT pg_current_wal_lsn()").strip()
            replayed = f"SELECT pg_last_wal_replay_lsn() >= '{written}'"
            wait_until(lambda: standby.psql("postgres", replayed) == "t\n")
            assert_is_whole(standby, database)


def test_pg_upgrade_carries_them():
    with cluster.empty() as old, cluster.empty() as new:
        for server in old, new:
            server.initialize()
        with old.running():
            database = lone_copy(old)
        places = ["-b", old.installation.programs, "-d", old.data, "-D", new.data]
        new.administer("pg_upgrade", *places, "-Uadmin", "-N", "-p", old.port, "-P", new.port)
        shutil.rmtree(old.data)
        with new.running():
            assert_is_whole(new, database)


@pytest.fixture
def registry(postgres):
    return with_zone(postgres)


def test_a_new_schema_finds_the_tables_of_an_earlier_one(postgres, registry):
    (postgres.tables / "de.xml").unlink()
    new_zone(postgres, registry, "zone2", tables=NEXT_TABLES)
    postgres.psql(registry, "DROP SCHEMA zone1 CASCADE")
    with postgres.connect(registry) as db:
        assert register(db, "maß", "anna", "de") == ("ok", None)


def test_schemas_may_hold_different_tables_under_one_name(postgres, registry):
    shutil.copyfile(EXAMPLES / "fr-2.xml", postgres.tables / "fr.xml")
    new_zone(postgres, registry, "zone2", tables=TABLES)
    (postgres.tables / "fr.xml").unlink()
    with postgres.connect(registry) as db:
        query = "SELECT ok FROM {}.check_label('über', language => 'fr')"
        assert [value(db, query.format(zone)) for zone in ("zone1", "zone2")] == [True, False]
        with pytest.raises(errors.AmbiguousAlias, match="zone1 and zone2"):
            db.execute("SELECT idna_pin('fr.xml')")


def test_a_table_is_sent_from_the_client(postgres, registry, monkeypatch):
    monkeypatch.chdir(EXAMPLES.parent.parent)
    (postgres.tables / "fr-2.xml").unlink()
    postgres.psql(registry, PAGE.block("sql", "idna_store_table("))
    new_zone(postgres, registry, "zone2", tables=NEXT_TABLES)
    postgres.psql(registry, "DROP SCHEMA uploads CASCADE")
    with postgres.connect(registry) as db:
        assert register(db, "è", "anna") == ("ok", None)


@pytest.mark.parametrize(
    "name, content, schema, state",
    [
        ("de.xml", GERMAN.replace(b">de<", b">nl<"), "public", "42710"),
        ("de.xml", GERMAN.replace(b"00E4", b"00E5"), "zone1", "42710"),
        ("broken.xml", GERMAN[:-20], "public", "F0000"),
        ("de", GERMAN, "public", "42602"),
        ("de'.xml", GERMAN, "public", "42602"),
    ],
    ids=["other language", "other rules", "broken", "no dot", "quote"],
)
def test_what_cannot_be_stored(db, name, content, schema, state):
    with pytest.raises(errors.Error) as raised:
        db.execute(STORE, (name, content, schema))
    assert raised.value.sqlstate == state


def test_storing_twice_changes_nothing(db):
    assert not value(db, STORE, "de.xml", GERMAN, "zone1")
    assert value(db, "SELECT idna_store_tables(zone_pin(), 'zone1')") == 0


def test_only_the_copies_of_those_who_own_the_database_count(postgres, registry, db):
    db.execute("CREATE ROLE guest; CREATE SCHEMA own AUTHORIZATION guest")
    assert value(db, STORE, "mine.xml", GERMAN, "own")
    db.execute("SELECT idna_pin('mine.xml')")
    function = value(
        db, "SELECT oid::regproc::text FROM pg_proc WHERE pronamespace = 'own'::regnamespace"
    )
    db.execute(f"ALTER FUNCTION {function} OWNER TO guest; SET ROLE guest")
    with pytest.raises(errors.UndefinedFile):
        db.execute("SELECT idna_pin('mine.xml')")
    with pytest.raises(errors.InsufficientPrivilege):
        db.execute(STORE, ("other.xml", GERMAN, "own"))


def test_the_stored_form_keeps_its_meaning(db):
    # As version 1.2 writes the table "a.txt", which is "U+0061".
    db.execute("""
        CREATE FUNCTION idna_table_18b7cb099a9ea3f50ba899b5ba81e0d3() RETURNS bytea
        STABLE LANGUAGE sql AS $$SELECT pg_catalog.decode('VSswMDYx', 'base64')$$
    """)
    assert value(db, "SELECT idna_disposition(idna_pin('a.txt'), 'a')") == "valid"
