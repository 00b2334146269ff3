"""What the words of a column's heading say about its content."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from posim_nb.readers.content.languages import WORDS


def _plain(text: str) -> str:
    """The text in lower case, and without the accents of Latin letters."""
    if text.isascii():
        return text.lower()
    bare = re.sub(r"(?<=[a-z])[\u0300-\u036f]+", "", unicodedata.normalize("NFKD", text.lower()))
    return unicodedata.normalize("NFC", bare).replace("ı", "i")  # whose capital is a plain I


def _meaning(sense: str) -> frozenset[str]:
    return _set(" ".join(language.get(sense, "") for language in WORDS.values()))


def _set(listed: str) -> frozenset[str]:
    return frozenset(_plain(listed).split())


RANK, NAME, SCORE, PARENT = map(_meaning, ("rank", "name", "points", "parent"))
TOTAL, TIME, ID, GROUP = map(_meaning, ("total", "time", "id", "group"))
CODE = ID - _set("id ids key identifier uid uuid issn eissn pissn isbn doi")
# What is ranked; what it belongs to, which may be ranked as well; and where it lies.
SUBJECT, TEAM, PLACE = map(_meaning, ("subject", "team", "place"))
THING = SUBJECT | TEAM | PLACE
# More of these is better, but a table may list them beside what it really ranks by.
MERIT = _set(
    "rating citations cites votes wins win impact if jif elo performance importance "
    "revenue sales stars downloads goals gdp stimmen voix votos voti"
)
# What an experiment or a contest is judged by.
METRIC = _set("accuracy acc auc auroc precision recall bleu rouge ndcg mrr winrate")
AMOUNT = _set("value amount count number frequency size population")
MEAN = _set("average avg mean moyenne promedio média durchschnitt")
GRADE = _set("grade rating quartile tier class stratum estrato") | RANK
CHILD = _set("child node narrower employee subclass hyponym component ingredient")
CHILDREN = _set("children childs kids narrower subclasses successors")
ABOVE = _set("reports boss under above up upper super pid of")
# The upper and the lower end of a link.
ENDS = (("source", "target"), ("from", "to"), ("cause", "effect"), ("src", "dst"))
CONTESTS = (("winner", "loser"), ("home", "away"), ("white", "black"), ("winning", "losing"))
PATH = _set("path paths category categories breadcrumb taxonomy lineage")
LEVEL = _set("level tier lvl l category cat depth nivel niveau ebene livello")
DEPTH = _set("level lvl depth indent indentation outline nivel niveau ebene livello")
NOT_A_RANK = _set(
    "change diff difference delta move movement gain percentile percent percentage "
    "pct pctl perc quantile"
)
# Less of these is better.
FAULT = _set(
    "error errors err loss perplexity ppl latency brier deviance regret hallucination pvalue pval "
    "pvals padj qvalue qval fdr logloss nll aic bic rmse rmsle rmsd mse mae mape smape crps wer "
    "cer fid ece"
)
DURATION = _set("time duration runtime elapsed seconds secs sec ms zeit temps tiempo tijd")
COST = _set("cost price fee")
# The first of these is the best.
TIER = _set("tier zone division seed priority")
SPREAD = _set("std stderr stdev stddev sd se sem deviation variance ci moe uncertainty")
LOWER = _set("lower low lo min lb lcl lci lwr lowerci")
UPPER = _set("upper high hi max ub ucl uci upr upperci")
COUNTER = _set(
    "row rows line index idx no nr num number seq sequence serial sl s sr sno n unnamed x column "
    "rownum rowid"
)
ADDRESS = _set("zip postcode phone fips lat lon lng long latitude longitude")
PAST = _set(
    "previous prev prior last former earlier ago lw peak highest lowest initial start starting "
    "grid old original legacy"
)
# A JSON key that says its list is in order.
SEQUENCE = _set("ranking rankings ranked standings leaderboard")
REMARK = _set("note notes comment comments remark remarks description")
SHORT_NAME = _set("acronym abbreviation abbrev abbr short initials")
PART_OF_A_NAME = _set("first last given family surname")
# "Points per sec" and "watch time" are no costs.
_EARNED = _set("per tokens ops all watch play screen up life")
# Words that head columns, and are seldom an item's whole name.
_KNOWN = (RANK | SCORE | GRADE | NAME | ID | PARENT | CHILD | PATH | LEVEL | TIME) - {"l", "pl"}
_KNOWN |= _set(
    "source target value cause effect country city item journal university institution school "
    "conference venue team player company product candidate term model"
)
_GLUED = re.compile(r"(.{3,})(name|naam|namn|navn|code|punkte|score|points|percent)|(.{4,})(rank)")
_SENSES = RANK | NAME | SCORE | PARENT | TOTAL | TIME | ID | GROUP | THING
# Chinese, Japanese and Korean words, which no space parts from the next; the longest first.
_UNSPACED = "|".join(sorted((w for w in _SENSES if w > "⺀"), key=lambda w: (-len(w), w)))
# Words that end in "id" and are none, as "Sourceid" is.
_NO_ID = r"([aiou]|val|sol|rap|lip|ac|hybr|gr|cov|madr|hum|\bb|\bm|\bk)id$"


def words(heading: str) -> list[str]:
    """The lower-case words of a heading, without its numbers and accents.

    >>> words("parentId"), words("2024 world_rank"), words("Gemeentenaam"), words("全国排名")
    (['parent', 'id'], ['world', 'rank'], ['gemeente', 'naam'], ['全国', '排名'])
    """
    return list(_words(heading))


@lru_cache(maxsize=16384)
def _words(heading: str) -> tuple[str, ...]:
    spaced = _plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))
    spaced = spaced if spaced.isascii() else re.sub(_UNSPACED, r" \g<0> ", spaced)
    found: list[str] = []
    for word in re.findall(r"(?:[^\W\d_]|[\u0900-\u0963])+", spaced):  # with Hindi's vowel signs
        glued = word not in ("surname", "username", "postcode") and _GLUED.fullmatch(word)
        found += filter(None, glued.groups()) if glued else [word]
    return tuple(found)


def says(heading: str, vocabulary: frozenset[str]) -> bool:
    """Whether any word of the heading is in the vocabulary."""
    return not vocabulary.isdisjoint(_words(heading))


def ends_in(heading: str, vocabulary: frozenset[str]) -> bool:
    """Whether the last word is in the vocabulary. It says what a column holds: "Rank points"."""
    return not vocabulary.isdisjoint(_words(heading)[-1:])


def is_only(heading: str, vocabulary: frozenset[str]) -> bool:
    """Whether the heading is one word of the vocabulary and nothing else."""
    return _plain(key(heading)).rstrip(".:") in vocabulary


def is_id(heading: str) -> bool:
    """Whether the heading is that of ids.

    >>> is_id("Sourceid"), is_id("Amount paid"), is_id("Valid")
    (True, False, False)
    """
    last = "".join(_words(heading)[-1:])
    return says(heading, ID) or (last.endswith("id") and not re.search(_NO_ID, last))


@lru_cache(maxsize=4096)
def is_spread(heading: str) -> bool:
    """Whether the heading is that of a standard error or the like.

    >>> [is_spread(h) for h in ("Std error", "standard_error", "95% CI", "Error", "Score (± SD)")]
    [True, True, True, False, False]
    """
    # What stands in brackets or after a ± only describes the cells.
    heading = re.sub(r"(?<=\w)\s*(\(.*\)|±.*)$", "", heading)
    heading = re.sub(r"(?i)(?<=err|ror|ion|nce)[ _]of[ _].*", "", heading)  # the error of a score
    is_phrase = re.search(r"(?i)±|standard.err|margin.of|conf\w*.int", heading)
    return bool(is_phrase or says(heading, SPREAD)) and not ends_in(heading, RANK | SCORE | MERIT)


def says_high(heading: str) -> bool:
    """Whether the heading is that of a metric of which more is better."""
    marked = (
        r"(?i)[↑⬆]|(higher|more|larger) (is )?better|win.?(rate|perc|pct|%)|pass.?(rate|@)|\bf1\b"
    )
    return bool(re.search(marked, heading)) or says(heading, METRIC)


def is_familiar(cell: str) -> bool:
    """Whether a cell reads as a heading, as "Journal title" does and "Journal of Law" does not."""
    found = words(cell)
    if not 0 < len(found) <= 3:
        return False
    if re.fullmatch(r"\D+[ _]?\d{1,3}", cell) and not says(cell, LEVEL - {"cat", "category"}):
        return False  # "Team 7" is an item
    return _KNOWN.issuperset(found) or found[-1] in {"name", "id", "rank", "score", "rating"}


@lru_cache(maxsize=4096)
def key(heading: str) -> str:
    """A heading as it is looked up: case, spaces, underscores and a comment mark aside."""
    return re.sub(r"^#(?=.)|[\s_]+", "", heading.casefold())


def says_low(heading: str) -> bool:
    """Whether the heading says that low values are the better ones.

    >>> [says_low(h) for h in ("Brier score", "p-value", "FLOPs ↓", "Time ↑", "Profit/loss")]
    [True, True, True, False, False]
    """
    text = heading.lower()
    if re.search(r"[↓⬇]|(lower|less|smaller) (is )?better", text):
        return True
    if re.search(r"[↑⬆]|(higher|more|larger) (is )?better|log\W?(10|2)|\b(profit|win|gain)", text):
        return False
    found = words(re.sub(r"\((s|min|h)\)$", "", heading))
    is_p = re.search(r"(?<![a-z])[pq][\W_]?(val|adj)|^adj\w*[\W_]+p$", text)
    is_spent = (
        bool(found) and found[-1] in DURATION and "/" not in text and not says(heading, _EARNED)
    )
    return bool(is_p) or is_spent or not FAULT.isdisjoint(found)
