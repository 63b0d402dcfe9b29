"""Makes zones with registry.sql, and follows the manual's sections."""

import re
import shlex
from pathlib import Path

from cluster import PAGE, Cluster, Connection
from pages import INTEGRATIONS

EXAMPLES = INTEGRATIONS.parent / "docs" / "examples"
SCRIPT = INTEGRATIONS / "postgresql" / "registry.sql"
TABLES, NEXT_TABLES = "de.xml,fr.xml", "de.xml,fr-2.xml"


def run_script(server: Cluster, database: str, script: str, variables: dict[str, str]) -> None:
    settings = [f"--variable={name}={text}" for name, text in variables.items()]
    server.client("psql", database, "-Xq", *settings, script=script)


def new_zone(
    server: Cluster, database: str, schema: str, script: Path = SCRIPT, **variables: str
) -> None:
    """Makes a schema, which new connections then use."""
    run_script(server, database, script.read_text(encoding="utf-8"), variables | {"schema": schema})
    server.psql(database, f"ALTER DATABASE {database} SET search_path = {schema}, public")


def with_zone(server: Cluster, tables: str = TABLES, encoding: str = "UTF8") -> str:
    server.add_tables(*EXAMPLES.glob("*.xml"))
    database = server.new_database("", encoding)
    new_zone(server, database, "zone1", tables=tables)
    return database


def register(
    db: Connection,
    label: str | None,
    holder: str,
    language: str | None = None,
    domain: str | None = None,
) -> tuple[str, str | None]:
    """`ok` or the rule, and the related label."""
    query = "SELECT coalesce(rule, 'ok'), related FROM register(%s, %s, %s, %s)"
    ((rule, related),) = db.execute(query, (label, holder, language, domain))
    return rule, related


def rows(db: Connection, table: str = "registration") -> set[tuple[object, ...]]:
    return set(db.execute(f"SELECT label, source, holder FROM {table}".encode()))


def follow(server: Cluster, database: str, heading: str) -> None:
    """Runs a section's calls of registry.sql and its SQL, and compares what that prints."""
    (section,) = re.findall(
        rf"^#+ {heading}\n(.*?)(?=^#+ |\Z)", PAGE.text, re.MULTILINE | re.DOTALL
    )
    server.psql(
        database, "DO $$ BEGIN CREATE ROLE epp; EXCEPTION WHEN duplicate_object THEN END $$"
    )
    printed = expected = ""
    for language, body in re.findall(r"^```(\w+)\n(.*?)^```$", section, re.MULTILINE | re.DOTALL):
        body = body.replace("DATABASE registry", f"DATABASE {database}")
        if language == "text":
            expected += body
        elif language == "sql":
            printed += server.psql(database, body)
        for words in map(shlex.split, body.replace("\\\n", "").splitlines() * (language == "sh")):
            if words[-1].endswith("registry.sql"):
                variables = dict(word.split("=", 1) for word in words if "=" in word)
                run_script(server, database, SCRIPT.read_text(encoding="utf-8"), variables)
            elif words[-2] == "-c":
                server.psql(database, words[-1])
    if printed != expected:
        raise AssertionError(f"{heading} prints:\n{printed}")
