"""How long writes wait while a zone changes its tables: benchmark_adopt.py [NAMES]"""

import itertools
import random
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from psycopg import errors

import cluster
from cluster import DATA, Cluster, value
from zones import new_zone, with_zone

SCRIPTS = {"latin": "Latn", "cyrillic": "Cyrl", "greek": "Grek", "arabic": "Arab"}
OLD_TABLES = [f"sl2022-und-{script}.xml" for script in SCRIPTS.values()]
NEW_TABLES = [f"sl2024-und-{script}.xml" for script in SCRIPTS.values()]
PAUSE = 0.02  # seconds between a client's writes


def labels() -> Iterator[str]:
    """Pairs of real words in one script, without repeats."""
    files = [DATA / "corpus" / f"words-{script}.txt" for script in SCRIPTS]
    lists = [
        [it for it in file.read_text(encoding="utf-8").split() if len(it) < 12] for file in files
    ]
    order, seen = random.Random(1), set()
    for words in itertools.cycle(lists):
        if (label := "".join(order.choices(words, k=2))) not in seen:
            seen.add(label)
            yield label


def write(server: Cluster, database: str, stop: threading.Event) -> list[float]:
    """Registers a name, transfers it and deletes every other one. Returns the time of each write."""
    zone, waits = "zone1", []
    with server.connect(database) as db:
        for number in itertools.count():
            statements = [
                f"SELECT {{}}.register('live-{number}', 'first')",
                f"UPDATE {{}}.registration SET holder = 'second' WHERE label = 'live-{number}'",
                f"DELETE FROM {{}}.registration WHERE label = 'live-{number}' AND {number} % 2 = 0",
            ]
            for statement in statements:
                start = time.perf_counter()
                try:
                    db.execute(statement.format(zone).encode())
                except errors.ObjectNotInPrerequisiteState:
                    zone = "zone2"
                    db.execute(statement.format(zone).encode())
                waits.append(time.perf_counter() - start)
                time.sleep(PAUSE)
            if stop.is_set():
                break
        kept = "SELECT count(*) FROM zone2.registration WHERE holder = 'second'"
        if value(db, kept) != (number + 1) // 2:
            raise RuntimeError("a write was lost")
    return waits


def main(count: int) -> None:
    with cluster.start() as server, ThreadPoolExecutor() as pool:
        server.add_tables(*(DATA / "tables" / "lgr" / name for name in OLD_TABLES + NEW_TABLES))
        database = with_zone(server, ",".join(OLD_TABLES))
        new_zone(server, database, "zone2", tables=",".join(NEW_TABLES))
        with server.connect(database) as db:
            db.execute("SET statement_timeout = 0; CREATE TABLE sold (label text, holder text)")
            with db.cursor().copy("COPY sold FROM STDIN") as copy:
                for number, label in enumerate(itertools.islice(labels(), count)):
                    copy.write_row((label, f"holder-{number % 100_000}"))
            db.execute("SELECT zone1.adopt('sold')")
            db.execute("VACUUM ANALYZE")

            stop = threading.Event()
            writing = pool.submit(write, server, database, stop)
            start = time.perf_counter()
            try:
                adopted = value(db, "SELECT zone2.adopt('zone1.registration')")
            finally:
                stop.set()
            elapsed = time.perf_counter() - start
        waits = sorted(writing.result())
    print(f"names {adopted}, adopt {elapsed:.1f} s, writes meanwhile {len(waits)}")
    print(f"median write {waits[len(waits) // 2] * 1000:.1f} ms, longest {waits[-1]:.2f} s")
    print(f"the longest wait is {waits[-1] / elapsed:.1%} of the copy")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000)
