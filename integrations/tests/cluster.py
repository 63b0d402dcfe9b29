"""A scratch PostgreSQL server on loopback, with the extension built and staged beside it."""

import atexit
import functools
import itertools
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import psycopg
from psycopg.rows import TupleRow

from pages import INTEGRATIONS, Page
from processes import LOOPBACK, free_port, running

Connection = psycopg.Connection[TupleRow]
PAGE = Page("postgresql")
DATA = Path(os.environ.get("IDNAPROPS_DATA", "IDNAPROPS_DATA is not set"))
SCHEMA_1_0 = (INTEGRATIONS / "tests" / "schema-1.0.sql").read_text(encoding="utf-8")

# A scratch installation to test in place of Debian's. The extension is installed into it.
SCRATCH = os.environ.get("IDNAPROPS_POSTGRESQL")
PG_CONFIG = f"{SCRATCH}/bin/pg_config" if SCRATCH else "pg_config"

# PostgreSQL does not run as root.
OWNER = "postgres" if os.geteuid() == 0 else None


@dataclass(frozen=True)
class Installation:
    programs: Path
    environment: dict[str, str]
    settings: dict[str, object]


@functools.cache
def install() -> Installation:
    """Builds the extension, and copies all that the server loads to where its user can read it."""
    folder = Path(tempfile.mkdtemp(prefix="idn"))
    atexit.register(shutil.rmtree, folder)
    shutil.copytree(Path(os.environ["IDNAPROPS_PREFIX"], "lib"), folder / "lib", symlinks=True)
    build = folder / "build"
    build.mkdir()
    makefile = str(INTEGRATIONS / "postgresql" / "Makefile")
    make = ["make", "-s", "-f", makefile, "COPT=-Werror", f"PG_CONFIG={PG_CONFIG}", "install"]
    if SCRATCH:
        # Its own compiler is not installed, and ours lacks some of that one's flags and a header.
        (build / "xlocale.h").write_text("#include <locale.h>\n")
        flags = "-O2 -Wall -Werror -fPIC -fno-strict-aliasing -fwrapv"
        make += ["CC=cc", f"CFLAGS={flags}", f"VPATH={INTEGRATIONS / 'postgresql'}"]
    else:
        make.append(f"DESTDIR={folder}")
    subprocess.run(make, cwd=build, check=True)
    subprocess.run(["chmod", "-R", "a+rX", str(folder)], check=True)
    return Installation(
        programs=Path(subprocess.check_output([PG_CONFIG, "--bindir"], text=True).strip()),
        environment={"LD_LIBRARY_PATH": f"{folder}/lib"},
        # This setting is Debian's addition.
        settings={} if SCRATCH else {"extension_destdir": folder},
    )


class Cluster:
    def __init__(self, folder: Path, installation: Installation) -> None:
        self.folder = folder
        self.installation = installation
        self.data = folder / "data"
        self.tables = self.data / "idnaprops"
        self.port = free_port()
        self.numbers = itertools.count()

    def command(self, program: str, *arguments: object) -> list[str]:
        variables = [f"{name}={text}" for name, text in self.installation.environment.items()]
        return ["env", *variables, str(self.installation.programs / program), *map(str, arguments)]

    def administer(self, program: str, *arguments: object) -> None:
        """Runs one of the server's programs as the server's user."""
        command = self.command(program, *arguments)
        done = subprocess.run(
            command, cwd=self.folder, user=OWNER, capture_output=True, check=False
        )
        if done.returncode != 0:
            raise RuntimeError((done.stdout + done.stderr).decode(errors="replace"))

    def initialize(self) -> None:
        self.administer("initdb", "-Atrust", "-Uadmin", "--no-locale", "--no-sync", "data")
        settings = {
            "listen_addresses": LOOPBACK,
            "unix_socket_directories": "",
            "fsync": "off",
            "deadlock_timeout": "50ms",
            "statement_timeout": "60s",
            **self.installation.settings,
        }
        with (self.data / "postgresql.conf").open("a") as file:
            file.writelines(f"{name} = '{text}'\n" for name, text in settings.items())
        self.tables.mkdir()
        self.tables.chmod(0o755)

    @contextmanager
    def running(self) -> Iterator[None]:
        log = self.folder / "log"
        command = self.command("postgres", "-D", "data", "-p", self.port)
        with running(command, log, self.is_ready, OWNER):
            yield
        # The server outlives the crash of a backend.
        if "terminated by signal" in (text := log.read_text(errors="replace")):
            raise RuntimeError(text)

    def address(self, database: str) -> str:
        return f"host={LOOPBACK} port={self.port} user=admin dbname={database} client_encoding=UTF8"

    def connect(self, database: str) -> Connection:
        return psycopg.connect(self.address(database), autocommit=True)

    def is_ready(self) -> bool:
        try:
            self.connect("postgres").close()
        except psycopg.OperationalError:
            return False
        return True

    def client(self, program: str, database: str, *flags: str, script: str = "") -> str:
        command = self.command(program, "-d", self.address(database), *flags)
        return subprocess.check_output(command, input=script, encoding="utf-8")

    def psql(self, database: str, script: str) -> str:
        return self.client("psql", database, "-XqAt", "-v", "ON_ERROR_STOP=1", script=script)

    def add_tables(self, *files: Path) -> None:
        for file in files:
            Path(shutil.copy(file, self.tables)).chmod(0o644)

    def new_database(self, script: str, encoding: str = "UTF8", options: str = "") -> str:
        name = f"test{next(self.numbers)}"
        create = f"CREATE DATABASE {name} TEMPLATE template0 ENCODING {encoding} {options}"
        self.psql("postgres", create)
        self.psql(name, script)
        return name


@contextmanager
def empty() -> Iterator[Cluster]:
    """A place for a server, without its data."""
    with tempfile.TemporaryDirectory(prefix="idn") as folder:
        Path(folder).chmod(0o755)
        if OWNER:
            shutil.chown(folder, OWNER)
        yield Cluster(Path(folder), install())


@contextmanager
def start() -> Iterator[Cluster]:
    with empty() as cluster:
        cluster.initialize()
        with cluster.running():
            yield cluster


def golden(table: str) -> list[dict[str, str]]:
    """The reference answers of ICANN's lgr-core, for labels that are valid IDNA2008."""
    text = (DATA / "tables" / "golden" / f"{table}.tsv").read_text(encoding="utf-8")
    header, *lines = (line.split("\t") for line in text.rstrip("\n").split("\n"))
    rows = (dict(zip(header, line, strict=True)) for line in lines)
    return [row for row in rows if row["idna2008"] == "ok"]


def value(connection: Connection, query: str, *arguments: object) -> object:
    ((result,),) = connection.execute(query.encode(), arguments or None).fetchall()
    return result
