"""What the words of a column's heading say about its content."""

from __future__ import annotations

import re

RANK = frozenset(
    {"rank", "ranks", "ranking", "position", "pos", "place", "placing", "standing", "rk", "rnk"}
    | {"rang", "platz", "rango", "posición", "puesto", "classement", "posizione"}
)
SCORE = frozenset({"score", "scores", "points", "pts", "punkte"})
# More of these is better, but a table may list them beside what it really ranks by.
MERIT = frozenset({"rating", "citations", "cites", "votes", "wins", "impact", "if", "jif", "elo"})
GRADE = frozenset({"grade", "rating", "quartile", "tier", "class"}) | RANK
NAME = frozenset({"name", "names", "title", "label", "nom", "titel", "nombre", "nome"})
PLACE = frozenset({"country", "city"})
THING = PLACE | frozenset(
    {"item", "journal", "university", "institution", "school", "conference", "venue", "team"}
    | {"player", "company", "product", "candidate", "term", "model"}
)
ID = frozenset({"id", "code", "key", "identifier", "uid", "issn", "eissn", "pissn", "isbn", "doi"})
PARENT = frozenset({"parent", "parentid", "broader", "manager", "supervisor", "superclass"})
CHILD = frozenset({"child", "node", "narrower", "employee", "subclass"})
PATH = frozenset({"path", "paths", "category", "categories", "breadcrumb", "taxonomy", "lineage"})
LEVEL = frozenset({"level", "tier", "lvl", "l", "category", "cat", "depth"})
TIME = frozenset({"year", "date", "edition", "quarter", "period", "month", "season"})
NOT_A_RANK = frozenset(
    {"change", "diff", "difference", "delta", "move", "movement", "gain"}
    | {"percentile", "percent", "percentage", "pct", "pctl", "perc", "quantile"}
)
# Less of these is better.
FAULT = frozenset(
    {
        "error",
        "errors",
        "err",
        "loss",
        "perplexity",
        "ppl",
        "latency",
        "brier",
        "deviance",
        "regret",
    }
    | {"pvalue", "pval", "pvals", "padj", "qvalue", "qval", "fdr", "logloss", "nll", "aic", "bic"}
    | {"rmse", "rmsle", "rmsd", "mse", "mae", "mape", "smape", "crps", "wer", "cer", "fid", "ece"}
)
DURATION = frozenset(
    {"time", "duration", "runtime", "elapsed", "seconds", "secs", "sec", "ms", "zeit", "temps"}
)
COST = frozenset({"cost", "price", "fee"})
# The first of these is the best.
TIER = frozenset({"tier", "zone", "division", "seed", "priority"})
SPREAD = frozenset(
    {"std", "stderr", "stdev", "stddev", "sd", "se", "sem", "deviation", "variance", "ci", "moe"}
    | {"uncertainty"}
)
LOWER = frozenset({"lower", "low", "lo", "min", "lb", "lcl", "lci", "lwr", "lowerci"})
UPPER = frozenset({"upper", "high", "hi", "max", "ub", "ucl", "uci", "upr", "upperci"})
COUNTER = frozenset(
    {"row", "rows", "line", "index", "idx", "no", "nr", "num", "number", "seq", "serial", "sl", "s"}
    | {"sr", "sno", "n", "unnamed", "x", "column", "rownum", "rowid"}
)
ADDRESS = frozenset(
    {"zip", "postcode", "phone", "fips", "lat", "lon", "lng", "latitude", "longitude"}
)
# Which of several ranks a column holds.
OVERALL = frozenset({"overall", "world", "global", "final", "current"})
PAST = frozenset(
    {"previous", "prev", "prior", "last", "former", "earlier", "ago", "lw"}
    | {"peak", "highest", "lowest", "initial", "start", "starting"}
)
# A JSON key that says its list is in order.
SEQUENCE = frozenset({"ranking", "rankings", "ranked", "standings", "leaderboard"})
REMARK = frozenset({"note", "notes", "comment", "comments", "remark", "remarks", "description"})
# "Points per sec" and "watch time" are no costs.
_EARNED = frozenset({"per", "tokens", "ops", "all", "watch", "play", "screen", "up", "life"})
_KNOWN = (RANK | SCORE | GRADE | NAME | THING | ID | PARENT | CHILD | PATH | LEVEL | TIME) - {"l"}
_KNOWN |= {"source", "target", "value"}


def words(heading: str) -> list[str]:
    """The lower-case words of a heading, without its numbers.

    >>> words("parentId"), words("2024 world_rank")
    (['parent', 'id'], ['world', 'rank'])
    """
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower())


def says(heading: str, vocabulary: frozenset[str]) -> bool:
    """Whether any word of the heading is in the vocabulary."""
    return not vocabulary.isdisjoint(words(heading))


def is_only(heading: str, vocabulary: frozenset[str]) -> bool:
    """Whether the heading is one word of the vocabulary and nothing else."""
    return key(heading) in vocabulary


def is_id(heading: str) -> bool:
    return says(heading, ID) or heading.lower().endswith("id")


def is_familiar(cell: str) -> bool:
    """Whether a cell reads as a heading, as "Journal title" does and "Journal of Law" does not."""
    found = words(cell)
    if not 0 < len(found) <= 3:
        return False
    if re.fullmatch(r"\D+[ _]?\d{1,3}", cell) and not says(cell, LEVEL - {"cat", "category"}):
        return False  # "Team 7" is an item
    return _KNOWN.issuperset(found) or found[-1] in {"name", "id", "rank", "score", "rating"}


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
