"""Every number in the summaries of the real pairs, counted again with polars and networkx."""

import json
import re

import networkx as nx
import numpy as np
import polars as pl
import pytest

import posim_nb as ps
from posim_nb.cli import main
from tests.wording.examples import biggest

pytestmark = pytest.mark.filterwarnings("ignore::posim_nb.PosimWarning")
RANKINGS, HIERARCHIES = range(11), range(11, 14)


def compared(shared, number):
    case = json.loads((shared / "reference" / "real.json").read_text())[number]
    paths = [shared / "data" / case[side].pop("file") for side in "ab"]
    a, b = (ps.read(path, **case[side]) for path, side in zip(paths, "ab", strict=True))
    return case, paths, a, b, ps.compare(a, b, match="exact")


def said(pattern, text):
    """The numbers in the groups of a pattern, where N stands for one."""
    found = re.search(pattern.replace("N", r"(none|\d[\d,]*(?:\.\d+)?)"), text)
    assert found, f"{pattern!r} is not in {text!r}"
    return [0 if n == "none" else float(n.replace(",", "")) for n in found.groups()]


def about(share):
    return pytest.approx(100 * share, abs=0.5)


def short(order, *both):
    """After the first mention, a side goes by its file alone, if that tells the two apart."""
    files = [side.name.split()[0] for side in both]
    is_long = any(len(side.name) > len(file) + 5 for side, file in zip(both, files, strict=True))
    return order.name.split()[0] if files[0] != files[1] and is_long else order.name


def check_coverage(text, a, b, shared):
    assert said(r"- N items compared \(N% of .*?, N% of", text) == [
        shared,
        about(shared / len(a)),
        about(shared / len(b)),
    ]
    for order in (a, b):
        if len(order) > shared:
            assert f"· {len(order) - shared:,} only in {short(order, a, b)}" in text
    if shared < 0.95 * max(len(a), len(b)):
        assert f"{shared:,}" in text.split("\n")[0]
    for order in (a, b):
        size, share = re.split(" {3,}", row_of(order, text))[2:4]
        assert size == f"{len(order):,}"
        assert float(share.replace("all", "100").strip("%")) == about(shared / len(order))


def row_of(order, text):
    """A side's row in the table of what was read."""
    return next(x for x in text.split("\n") if x.startswith(f"  {order.name}   ")).strip()


def standings(order, options):
    """Each item's value as the file has it, and the ends of the span that it means, low first."""
    table = pl.DataFrame({"item": order.items, "value": list(map(str, order.details.values))})
    value = pl.col("value")
    if "grades" in options:
        low = high = value.replace_strict(options["grades"], range(len(options["grades"])))
    else:
        ends = value.str.extract_all(r"\d+(?:\.\d+)?").cast(pl.List(pl.Float64))
        low = pl.when(value.str.starts_with("<")).then(0).otherwise(ends.list.first())
        high = pl.when(value.str.ends_with("+")).then(np.inf).otherwise(ends.list.last())
        high -= 1e-9 * value.str.starts_with("<")
        low, high = (-high, -low) if "score" in options else (low, high)
    table = table.with_columns(low=low, high=high)
    return table.with_columns(ahead=np.searchsorted(np.sort(table["high"]), table["low"]))


def pair_counts(both):
    ends = both.select("low", "high", "low_b", "high_b").to_numpy().T
    agree = inverted = 0
    for _, high_a, low_b, high_b in ends.T:
        below = high_a < ends[0]
        agree += np.count_nonzero(below & (high_b < ends[2]))
        inverted += np.count_nonzero(below & (ends[3] < low_b))
    return agree, inverted


@pytest.mark.slow
@pytest.mark.parametrize("number", RANKINGS)
def test_two_rankings(shared, number):
    case, _, a, b, result = compared(shared, number)
    text = result.report(format="text")
    old, new = standings(a, case["a"]), standings(b, case["b"])
    headline, both = text.split("\n")[0], old.join(new, on="item", suffix="_b")
    check_coverage(text, a, b, len(both))
    agree, inverted = pair_counts(both)
    assert said("Inversions N", text) == [inverted]

    graded = "grades" in case["a"]
    if graded and case["a"]["grades"] == case["b"]["grades"]:
        up, down = (both["low_b"] < both["low"]).sum(), (both["low_b"] > both["low"]).sum()
        told = said("N of N shared items changed grade, N up and N down, and N stayed", headline)
        assert told == [up + down, len(both), up, down, len(both) - up - down]
    else:
        assert said("N% of pairs agree", headline) == [about(agree / (agree + inverted))]
        tied = 1 - (agree + inverted) / (len(both) * (len(both) - 1) / 2)
        assert tied < 0.1 or said("not counting the N%", headline) == [about(tied)]

    tops = [
        set(side.filter(pl.col("ahead") < (1 if graded else 10))["item"]) for side in (old, new)
    ]
    line = next(line for line in text.split("\n") if line.startswith("Of the"))
    assert said("N (?:is|are) (?:the same|in both)", line) == [len(tops[0] & tops[1])]
    assert all(re.search(rf"\b{len(top)}\b", line) for top in tops)

    for order, other in ((a, b), (b, a)):
        listed = len(set(order.items) & set(other.details.unranked))
        assert not listed or f"({listed:,} of them unranked in {short(other, a, b)})" in text
        if order.details.unranked:
            (aside,) = said("N rows? (?:unranked|set aside)", row_of(order, text))
            assert aside >= len(order.details.unranked)

    by_item = {row["item"]: row for row in both.iter_rows(named=True)}
    for change in result.changes().head(5).iter_rows(named=True):
        row = by_item[change["item"]]
        own = ("value", "value_b") if "score" not in case["a"] else ("ahead", "ahead_b")
        shown = [row[key] if key.startswith("value") else str(row[key] + 1) for key in own]
        assert [change["before"], change["after"]] == shown
    assert len(str(result).split()) <= 200


@pytest.mark.parametrize(("number", "column", "rows"), [(6, 4, "grades"), (8, "Rank", None)])
def test_the_rows_set_aside_are_those_of_the_file(shared, number, column, rows):
    case, paths, a, b, result = compared(shared, number)
    for path, order in zip(paths, (a, b), strict=True):
        table = pl.read_csv(
            path, has_header=rows is None, infer_schema=False, encoding="utf8-lossy"
        )
        cells = table[:, column].str.strip_chars()
        usable = cells.is_in(case["a"][rows]) if rows else cells.str.contains(r"\d")
        assert f"({len(table) - usable.sum():,} rows " in row_of(order, str(result))


def retired_in(path):
    """From the file's own lines: the ids that are now second ids, and the obsolete ones."""
    text = path.read_text() if path.suffix == ".obo" else ""
    stanzas = [stanza for stanza in text.split("\n\n") if "is_obsolete: true" in stanza]
    obsolete = {re.search(r"^id: (\S+)", stanza, re.M)[1] for stanza in stanzas}
    return set(re.findall(r"^alt_id: (\S+)", text, re.M)), obsolete


@pytest.mark.parametrize("number", HIERARCHIES)
def test_two_hierarchies(shared, number):
    _, paths, a, b, result = compared(shared, number)
    text, old, new = result.report(format="text"), a.to_networkx(), b.to_networkx()
    pairs = dict(result.matches().select("b", "a").rows())
    new = nx.relabel_nodes(new, {y: pairs.get(y, ("only in b", y)) for y in new})
    common = set(old) & set(new)
    check_coverage(text, a, b, len(common))

    above = [{x: nx.ancestors(graph, x) & common for x in common} for graph in (old, new)]
    relations = [{(up, x) for x in common for up in side[x]} for side in above]
    share = len(relations[0] & relations[1]) / len(relations[0] | relations[1])
    assert said("N% of ancestor relations", text) == [about(share)]

    moved = {x for x in common if above[0][x] != above[1][x]}
    nearest = [
        {x: side[x].difference(*(side[up] for up in side[x])) for x in moved} for side in above
    ]
    moved = {x for x in moved if nearest[0][x] - above[1][x] or nearest[1][x] - above[0][x]}
    up_a, up_b = ({x: set() for x in graph} for graph in (old, new))
    for upper, lower in a.links().rows():
        up_a[lower].add(upper)
    for link in b.links().rows():
        upper, lower = (pairs.get(y, ("only in b", y)) for y in link)
        up_b[lower].add(upper)
    stays = moved if a.kind == "dag" else {x for x in moved if up_a[x] and up_b[x]}
    gained = {x for x in stays if up_a[x] <= up_b[x]}
    lost = {x for x in stays - gained if up_b[x] <= up_a[x]}
    second_ids, obsolete = retired_in(paths[1])
    gone = set(old) - common
    counts = {
        "moved": moved - gained - lost,
        "gained a parent": gained,
        "lost a parent": lost,
        "regrouped": {x for x in common - moved if {*old.pred[x], *new.pred[x]} - common},
        "renamed": {x for x in common if old.nodes[x].get("label") != new.nodes[x].get("label")},
        "merged": gone & second_ids,
        "obsoleted": gone & obsolete - second_ids,
        "removed": gone - second_ids - obsolete,
        "added": set(new) - common,
    }
    tally = text.split("\n")[1].split(f"to {b.name}: ")[1]
    told = re.findall(rf"([\d,]*\d) ({'|'.join(counts)})", tally)
    assert {word: n for n, word in told} == {k: f"{len(x):,}" for k, x in counts.items() if x}

    for graph, order in ((old, a), (new, b)):
        branches = re.findall(
            rf"[.-] (.+): only in {order.name}.*whole branch of ([\d,]+) items", text
        )
        for label, size in branches:
            tops = (
                x
                for x in set(graph) - common
                if graph.nodes[x].get("label", x) in (label, ("only in b", label))
            )
            assert int(size) in [len(nx.descendants(graph, x)) + 1 for x in tops]


def test_the_branches_that_went_lead_the_summary(shared):
    rows = biggest(compared(shared, 13)[-1])
    assert [text for _, text in rows[:2]] == [f"{n} removed (the whole branch)" for n in (262, 185)]


@pytest.mark.slow
@pytest.mark.parametrize(
    "files",
    [
        "data/universities/the-2024.csv data/universities/qs-2024.csv",
        "data/universities/the-2024.csv data/universities/the-2025.csv",
        "data/journals/jcr-2021.csv data/journals/jcr-2022.csv",
        "data/taxonomy/iab-2.2.tsv data/taxonomy/iab-3.0.tsv",
        "hierarchies/naics-2017.xlsx hierarchies/naics-2022.xlsx",
        "hierarchies/nace-2.0.csv hierarchies/nace-2.1.csv",
        "hierarchies/edam-1.21.owl.gz hierarchies/edam-1.25.owl.gz",
    ],
)
def test_the_command_answers_in_200_words(shared, files, capsys):
    assert main(["compare", *(str(shared / file) for file in files.split())]) == 0
    assert len(" ".join(capsys.readouterr()).split()) <= 200
