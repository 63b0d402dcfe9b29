"""ICANN's test labels, played through the schema as its cases idn-01 and idn-02 do."""

import re
from dataclasses import dataclass, field

import pytest

from cluster import DATA
from zones import register, with_zone

FOLDERS = {"sl2024": DATA / "tables" / "icann-test-labels", "fv2024": DATA / "rst"}

# Where the tables themselves depart from ICANN's labels. Its full German table maps U+00DF to "ss"
# twice, once as blocked. Its full French one switches its variants off, so these are unrelated.
BLOCKED_BY_CONFLICT = {"rsgmss", "zoqssussw"}
SWITCHED_OFF = {
    "byxqrjyh",
    "xn--bxqrjyh-c3a",
    "xn--bxqrjh-pzae",
    "xn--gtq-bla4a21d",
    "xn--isbm-yoa",
}
# Two labels are listed for a table that lacks one of their letters, and one variant for tables
# that do not take its source.
OUT_OF_REPERTOIRE = {"xn--utzy-3ua39brg", "xn--h1a5a8bn"}
WITHOUT_ITS_SOURCE = {"helilo"}


@dataclass
class Label:
    text: str
    # The tags of the tables under which its holder may have it in another domain.
    tags: list[str]
    variants: list["Label"] = field(default_factory=list)


@dataclass
class Cases:
    table: str
    tag: str
    valid: list[Label]
    invalid: list[str]


def read_cases(file):
    """Some of the files repeat a key, so a YAML parser would lose labels."""
    text = file.read_text(encoding="utf-8")
    allocatable, unallocatable = text.split("  unallocatableLabels:")
    valid: list[Label] = []
    entry = r"^( +)- label: (\S+)\s+variantTLDAllocatability: \[(.*)\]"
    for indent, label, tags in re.findall(entry, allocatable, re.MULTILINE):
        siblings = valid if len(indent) <= 4 else valid[-1].variants
        siblings.append(Label(label, re.findall(r'"(.*?)"', tags)))
    assert sum(1 + len(label.variants) for label in valid) == allocatable.count("- label:") > 0
    invalid = re.findall(r"^ +- (\S+)", unallocatable, re.MULTILINE)
    return Cases(f"{file.stem}.xml", text.split()[1].strip("'"), valid, invalid)


def zone_of(postgres, family, layout, policy=""):
    """All the tables of one family, wherever `layout` has a place for them."""
    cases = [read_cases(file) for file in sorted(FOLDERS[family].glob(f"{family}-*.yaml"))]
    assert len(cases) >= 10
    postgres.add_tables(*(DATA / "tables" / "lgr" / each.table for each in cases))
    tables = ",".join(policy + each.table for each in cases)
    return cases, postgres.connect(with_zone(postgres, layout.format(tables)))


def is_taken(db, label, holder, tag, domain=None):
    """Whether a create succeeds, which a check must foretell. It is then undone."""
    with db.transaction(force_rollback=True):
        query = "SELECT ok FROM check_label(%s, %s, %s, %s)"
        ((is_free,),) = db.execute(query, (label, holder, tag, domain))
        assert is_free == (register(db, label, holder, tag, domain)[0] == "ok")
        return is_free


families = pytest.mark.parametrize("family", FOLDERS)
policies = pytest.mark.parametrize(
    "policy", ["", "block-all-variants:"], ids=["mayallocatevar", "allblockvar"]
)


@families
def test_a_zone_of_idns_only(postgres, family):
    cases, db = zone_of(postgres, family, "{},idn-only")
    with db:
        labels = [(label.text, each.tag) for each in cases for label in each.valid]
        refused = [(label, tag) for label, tag in labels if not is_taken(db, label, "anna", tag)]
        assert refused == [(label, tag) for label, tag in labels if not label.startswith("xn--")]
        assert {register(db, label, "anna", tag)[0] for label, tag in refused} == {"idn-only"}
        assert register(db, "rsgmß", "anna", "de")[0] == "ok"
        assert register(db, "rsgmss", "anna", "de")[0] == "idn-only"


def departures(family, policy):
    if family == "sl2024":
        return set()
    return SWITCHED_OFF if policy else SWITCHED_OFF | BLOCKED_BY_CONFLICT


def only_holder_may_have(db, label, tag, domain=None):
    """Whether the holder gets the label, or None if somebody else does."""
    if is_taken(db, label, "bruno", tag, domain):
        return None
    return is_taken(db, label, "anna", tag, domain)


@families
@policies
def test_a_zone_on_its_own(postgres, family, policy):
    cases, db = zone_of(postgres, family, "{}", policy)
    wrong = set()
    with db:
        for each in cases:
            wrong |= {label for label in each.invalid if is_taken(db, label, "anna", each.tag)}
            for label in each.valid:
                with db.transaction(force_rollback=True):
                    assert register(db, label.text, "anna", each.tag) == ("ok", None)
                    for variant in label.variants:
                        is_allocatable = not policy and each.tag in variant.tags
                        if only_holder_may_have(db, variant.text, each.tag) != is_allocatable:
                            wrong.add(variant.text)
    assert wrong == departures(family, policy)


@families
@policies
def test_a_set_of_two_domains(postgres, family, policy):
    cases, db = zone_of(postgres, family, "one={0};two={0}", policy)
    tags = {each.tag for each in cases}
    labels = [(each, label) for each in cases for label in each.valid]
    wrong = set()
    with db:
        for each, label in labels:
            with db.transaction(force_rollback=True):
                assert register(db, label.text, "anna", each.tag, "one") == ("ok", None)
                for other in label, *label.variants:
                    for tag in {each.tag, *other.tags} & tags:
                        is_allocatable = other is label or (not policy and tag in other.tags)
                        if only_holder_may_have(db, other.text, tag, "two") != is_allocatable:
                            wrong.add(other.text)
    expected = departures(family, policy) | (OUT_OF_REPERTOIRE if family == "sl2024" else set())
    assert wrong == (expected if policy else expected | WITHOUT_ITS_SOURCE)
