"""One label for each term, in English where there is one."""

from __future__ import annotations

from collections import Counter, defaultdict

from posim_nb.readers.formats.rdf.statements import Statements


def labels(statements: Statements) -> dict[str, str]:
    """Return one label for each term.

    The choice among equals is alphabetical, so it does not depend on how a file was saved.
    """
    owners = {label: term for term, label in statements.pairs("xlLabel")}
    found: dict[str | None, dict[int, dict[str, str]]] = defaultdict(lambda: defaultdict(dict))
    for standing, role in enumerate(("prefLabel", "literalForm", "label", "title")):
        for subject, language, text in statements.texts(role):
            term = owners.get(subject, "") if role == "literalForm" else subject
            texts = found[language][standing]
            if text and (term not in texts or text < texts[term]):
                texts[term] = text
    used = Counter({language: sum(map(len, held.values())) for language, held in found.items()})

    def preference(language: str | None) -> tuple[bool, bool, bool, int, str]:
        tag = (language or "").lower()
        return tag != "en", not tag.startswith("en-"), bool(tag), -used[language], tag

    best: dict[str, str] = {}
    for language in sorted(found, key=preference, reverse=True):
        for standing in sorted(found[language], reverse=True):
            best |= found[language][standing]
    return best
