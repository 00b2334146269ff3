"""Which rules each choice of `match=` runs, surest first. A new rule is one more line here."""

from __future__ import annotations

from collections.abc import Callable

from posim_nb.matching.pairing import Pairing
from posim_nb.matching.rules.aliases import by_alias
from posim_nb.matching.rules.loose import loosely
from posim_nb.matching.rules.names import by_name
from posim_nb.matching.rules.paths import note_namesakes

RULES: dict[str, tuple[Callable[[Pairing], None], ...]] = {
    "exact": (by_alias, by_name, note_namesakes),
    "loose": (by_alias, by_name, loosely, note_namesakes),
    "auto": (by_alias, by_name, loosely, note_namesakes),
}
