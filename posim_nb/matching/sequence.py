"""Which rules each choice of `match=` runs, and in what sequence."""

from __future__ import annotations

from collections.abc import Callable

from posim_nb.matching.matcher import Matcher
from posim_nb.matching.rules.aliases import by_alias
from posim_nb.matching.rules.children import by_children
from posim_nb.matching.rules.countries import by_country
from posim_nb.matching.rules.exact import by_name
from posim_nb.matching.rules.forms.rule import by_form
from posim_nb.matching.rules.keys import by_code, by_key
from posim_nb.matching.rules.labels import by_label
from posim_nb.matching.rules.loose import loosely
from posim_nb.matching.rules.moves import doubt_lone_moves
from posim_nb.matching.rules.paths import note_namesakes
from posim_nb.matching.rules.witnesses import hear_witnesses

RULES: dict[str, tuple[Callable[[Matcher], None], ...]] = {
    "exact": (by_alias, by_name, note_namesakes),
    "loose": (by_alias, by_name, loosely, note_namesakes),
    "auto": (
        by_alias,
        by_name,
        loosely,
        by_label,
        by_key,
        by_form,
        hear_witnesses,
        by_country,
        by_code,
        by_children,
        note_namesakes,
        doubt_lone_moves,
    ),
}
