"""`idnaprops registry impact` foretells the view `exceptions`, on real words and ICANN's tables."""

import json
import re
import subprocess

import pytest

from cluster import DATA, PAGE, value
from zones import EXAMPLES, new_zone, register, with_zone

SCRIPTS = {"latin": ["de", "fr", "und-Latn"], "greek": ["und-Grek"], "arabic": ["und-Arab"]}
TAGS = [tag for tags in SCRIPTS.values() for tag in tags]
WORDS_PER_SCRIPT = 400


def tables(release):
    return [DATA / "tables" / "lgr" / f"{release}-{tag}.xml" for tag in TAGS]


def sell(db):
    """Real words go to a few holders, who each take some of their variants."""
    words = [("τεμπέλης", "und-Grek"), ("straße", "de"), ("école", "fr"), ("ecole", "fr")]
    for script, tags in SCRIPTS.items():
        found = (DATA / "corpus" / f"words-{script}.txt").read_text(encoding="utf-8").split()
        sample = found[:: len(found) // WORDS_PER_SCRIPT]
        words += [(word, [*tags, ""][at % (len(tags) + 1)]) for at, word in enumerate(sample)]
    variants = """SELECT count(register(a_label, %(holder)s))
                  FROM (SELECT * FROM idna_variants(zone_pin(), %(word)s, %(tag)s, 'allocatable', 100000)
                        LIMIT 2) AS few"""
    for at, (word, tag) in enumerate(words):
        holder = f"holder{at % 3}"
        if register(db, word, holder, tag)[0] == "ok":
            db.execute(variants, {"holder": holder, "word": word, "tag": tag})


def impact(names, *options):
    command = ["idnaprops", "registry", "impact", "-q", "--json", "--fields=label,holder,table"]
    done = subprocess.run([*command, *options, names], stdout=subprocess.PIPE, check=False)
    assert done.returncode == 1
    return [json.loads(line) for line in done.stdout.splitlines()]


@pytest.mark.parametrize("has_policies", [False, True])
def test_they_agree(postgres, tmp_path, has_policies):
    common = DATA / "tables" / "lgr" / "rz5-common.xml"
    postgres.add_tables(*tables("sl2022"), *tables("sl2024"), common)
    old, new = (",".join(file.name for file in tables(it)) for it in ("sl2022", "sl2024"))
    options = [f"--old={file}" for file in tables("sl2022")]
    options += [f"--new={file}" for file in tables("sl2024")]
    if has_policies:
        new = new.replace("sl2024-und-Arab", "block-all-variants:sl2024-und-Arab")
        new += f",blocking:{common.name},idn-only"
        options += ["--new-block-all-variants=und-Arab", f"--new-blocking-table={common}"]
        options += ["--new-idn-only"]
    database = with_zone(postgres, old)
    with postgres.connect(database) as db:
        sell(db)
        assert int(str(value(db, "SELECT count(*) FROM registration WHERE label <> source"))) > 100
    export = PAGE.block("sql", "TO STDOUT")
    (names := tmp_path / "names.csv").write_text(postgres.psql(database, export))

    new_zone(postgres, database, "zone2", tables=new)
    with postgres.connect(database) as db:
        db.execute("SELECT adopt('zone1.registration')")
        exceptions = dict(db.execute("SELECT label, rule FROM exceptions").fetchall())
        assert exceptions[value(db, "SELECT idna_a_label('τεμπέλησ')")] == "collision"
    assert len(exceptions) > 10
    assert {
        line["input"]: line["rule"] for line in impact(names, *options, "--exceptions")
    } == exceptions

    # Every name was lawful before, so the changes must name each exception too, and no other.
    named = set()
    for line in impact(names, *options):
        if line["change"] == "becomes-invalid":
            named.add(line["input"])
        elif line["change"] == "bundle-breaks":
            named.update(line["unlawful"])
        elif line["change"] == "collision-appears" and not line["lawful"]:
            named.update(line["labels"])
    assert named == exceptions.keys()


def test_they_agree_on_a_set_of_domains(postgres, tmp_path):
    database = with_zone(postgres, "one=de.xml;two=de.xml,fr.xml")
    with postgres.connect(database) as db:
        for name in [
            ("maß", "anna", "de", "one"),
            ("mass", "anna", None, "two"),
            ("über", "bruno", "de", "one"),
            ("über", "bruno", "fr", "two"),
            ("ca", "carla", None, "one"),
            ("ça", "dora", "fr", "two"),
        ]:
            assert register(db, *name)[0] == "ok"
    (column,) = re.findall(r"`(concat_ws.*?)`", PAGE.text)
    export = PAGE.block("sql", "TO STDOUT").replace("language", column)
    (names := tmp_path / "names.csv").write_text(postgres.psql(database, export))
    options = [f"--table={EXAMPLES}/de.xml", f"--domain=one={EXAMPLES}/de.xml"]
    options += [f"--old-domain=two={EXAMPLES}/fr.xml", f"--new-domain=two={EXAMPLES}/fr-2.xml"]

    new_zone(postgres, database, "zone2", tables="one=de.xml;two=de.xml,fr-2.xml")
    with postgres.connect(database) as db:
        db.execute("SELECT adopt('zone1.registration')")
        exceptions = sorted(db.execute("SELECT label, rule FROM exceptions"))
    assert {"ca", "xn--a-5fa", "xn--ber-goa"} == dict(exceptions).keys()
    found = impact(names, *options, "--exceptions")
    assert sorted((line["input"], line["rule"]) for line in found) == exceptions
