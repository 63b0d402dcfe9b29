"""Databases of extensions 1.0 and 1.1, each with its schema, upgrade as the manual says."""

import pytest
from psycopg import errors

from cluster import SCHEMA_1_0, value
from pages import INTEGRATIONS, replace_once
from zones import EXAMPLES, TABLES, follow, new_zone, register, rows

SCHEMA_1_1 = INTEGRATIONS / "tests" / "registry-1.1.sql"
VERSION = "SELECT extversion FROM pg_extension WHERE extname = 'idnaprops'"
KAF, KEHEH = "\u0643تاب", "\u06a9تاب"

# The pins are as the releases wrote them.
PIN_1_0 = "bazaar@15.1.0#50a98b9e7a7c2805f1fcf5923e8cd5aa"
PIN_1_1 = "de.xml,fr.xml@15.1.0#c6ee2c39391d6bb86651d30141a5bb3c"


def database_1_0(postgres, pin=f"'{PIN_1_0}'"):
    schema = replace_once("EXTENSION idnaprops", "EXTENSION idnaprops VERSION '1.0'", SCHEMA_1_0)
    return postgres.new_database(replace_once(r"idna_pin\('bazaar'\)", pin, schema))


def database_1_1(postgres):
    postgres.add_tables(*EXAMPLES.glob("*.xml"))
    database = postgres.new_database("CREATE EXTENSION idnaprops VERSION '1.1'")
    new_zone(postgres, database, "zone1", SCHEMA_1_1, tables=TABLES, unicode="15.1.0")
    postgres.psql(
        database,
        """SELECT register('maß', 'anna', 'de'), register('mass', 'anna'), reserve('nic');
           -- This version's import made two sources of them.
           CREATE TABLE public.sold (label, holder) AS VALUES ('straße', 'bruno'), ('strasse', 'bruno');
           SELECT adopt('public.sold')""",
    )
    return database


def assert_is_closed(db, *statements):
    for statement in statements:
        with pytest.raises(errors.ObjectNotInPrerequisiteState, match="have moved"):
            db.execute(statement)


def test_the_schema_of_1_0_goes_on_working(postgres):
    with postgres.connect(database_1_0(postgres)) as db:
        db.execute("INSERT INTO registration VALUES (%s, %s, 'anna')", (KAF.encode(), KEHEH))
        db.execute("ALTER EXTENSION idnaprops UPDATE")
        assert value(db, VERSION) == "1.2"
        assert value(db, "SELECT register(%s, 'bruno')", KAF) is False
        assert value(db, "SELECT register('باب', 'bruno')") is True


def test_the_names_of_1_0_move_and_its_schema_is_removed(postgres):
    database = database_1_0(postgres)
    postgres.psql(database, f"SELECT register('{KEHEH}', 'anna'), register('باب', 'bruno')")
    follow(postgres, database, "From version 1.0")
    with postgres.connect(database) as db:
        assert value(db, "SELECT to_regclass('public.registration')") is None
        assert value(db, "SELECT zone_pin()") == PIN_1_0
        assert value(db, "SELECT key FROM registration WHERE holder = 'anna'") == KAF.encode()
        db.execute("SET ROLE epp")
        assert register(db, KAF, "bruno", "und-Arab") == ("collision", "xn--mgbce12c")
        assert register(db, "بيت", "bruno", "und-Arab") == ("ok", None)
        with pytest.raises(errors.ExclusionViolation):
            db.execute(
                "INSERT INTO registration VALUES (%s, 'xn--mgbce3h', 'xn--mgbce3h', '', 'bruno')",
                (KAF.encode(),),
            )


def test_every_partition_of_1_0_is_closed(postgres):
    database = database_1_0(postgres)
    new_zone(postgres, database, "zone1", tables="bazaar")
    with postgres.connect(database) as db:
        db.execute("SELECT adopt('public.registration')")
        assert_is_closed(db, "SELECT public.register('باب', 'a')")
        for table in (f"public.registration_{number}" for number in range(4)):
            insert = f"INSERT INTO {table} VALUES (idna_key(zone_pin(), 'باب'), 'باب', 'a')"
            update = f"UPDATE {table} SET holder = 'b'"
            assert_is_closed(db, insert, update, f"DELETE FROM {table}", f"TRUNCATE {table}")


def test_names_are_adopted_from_under_a_pin_that_no_longer_holds(postgres):
    (table := postgres.tables / "changing.txt").write_text("U+5718;;\n")
    table.chmod(0o644)
    database = database_1_0(postgres, "idna_pin('changing.txt')")
    postgres.psql(database, "SELECT register('團', 'anna')")
    table.write_text("U+5718;U+56E2;\n")
    new_zone(postgres, database, "zone1", tables="changing.txt")
    with postgres.connect(database) as db:
        with pytest.raises(errors.ObjectNotInPrerequisiteState):
            db.execute("SELECT public.register('團團', 'anna')")
        assert value(db, "SELECT adopt('public.registration')") == 1
        assert register(db, "团", "bruno")[0] == "same-entity"
        assert register(db, "团", "anna")[0] == "ok"


@pytest.mark.parametrize("version", ["1.1", "1.2"])
def test_the_schema_of_1_1_goes_on_working_from_its_files(postgres, version):
    with postgres.connect(database_1_1(postgres)) as db:
        db.execute(f"ALTER EXTENSION idnaprops UPDATE TO '{version}'")
        assert value(db, "SELECT zone_pin()") == PIN_1_1
        query = "SELECT coalesce(rule, 'ok') FROM register(%s, %s, %s)"
        for label, holder, language, rule in [
            ("gruß", "anna", "de", "ok"),
            ("gruss", "bruno", None, "same-entity"),
            ("gruss", "anna", "no-such-tag", "language"),
            ("gruss", "anna", None, "ok"),
        ]:
            assert value(db, query, label, holder, language) == rule
        assert value(db, "SELECT count(*) > 0 FROM exceptions")


def test_the_update_names_the_schemas_that_depend_on_files(postgres):
    database = database_1_1(postgres)
    new_zone(postgres, database, "built_in", SCHEMA_1_1, tables="bazaar")
    with postgres.connect(database) as db:
        hints = []
        db.add_notice_handler(lambda notice: hints.append(notice.message_hint))
        db.execute("ALTER EXTENSION idnaprops UPDATE")
        assert [value(db, hint) for hint in hints] == [2]


def test_a_pin_of_files_moves_into_the_database_and_no_row_changes(postgres):
    database = database_1_1(postgres)
    stored = "SELECT xmin, * FROM registration ORDER BY label"
    before = postgres.psql(database, stored)
    follow(postgres, database, "From table files")
    for name in TABLES.split(","):
        (postgres.tables / name).unlink()
    assert postgres.psql(database, stored) == before
    for copy in database, postgres.new_database(postgres.client("pg_dump", database)):
        with postgres.connect(copy) as db:
            assert value(db, "SELECT zone1.zone_pin()") == PIN_1_1
            assert value(db, "SELECT rule FROM zone1.register('niç', 'a', 'de')") == "repertoire"
            assert value(db, "SELECT ok FROM zone1.register('gruß', 'a', 'de')")


def test_the_names_of_1_1_move_and_their_bundles_are_mended(postgres):
    database = database_1_1(postgres)
    keys = "SELECT label, key, language, holder FROM registration ORDER BY label"
    before = postgres.psql(database, keys)
    # The new schema takes the old one's name, to which that one's functions are bound.
    postgres.psql(database, "ALTER SCHEMA zone1 RENAME TO old")
    new_zone(postgres, database, "zone1", tables=TABLES, unicode="15.1.0")
    with postgres.connect(database) as db:
        assert value(db, "SELECT adopt('old.registration')") == 5
        calls = ["check_label('haus')", "register('haus', 'a')", "reserve('haus')"]
        assert_is_closed(db, *(f"SELECT old.{call}" for call in calls))
        db.execute("DROP SCHEMA old CASCADE")
        assert (value(db, VERSION), value(db, "SELECT zone_pin()")) == ("1.2", PIN_1_1)
        assert {("mass", "xn--ma-hia", "anna"), ("strasse", "xn--strae-oqa", "bruno")} <= rows(db)
        assert value(db, "SELECT count(*) FROM exceptions") == 0
    assert postgres.psql(database, keys) == before
