"""Advice as flags that can be pasted into a shell."""

from __future__ import annotations

import shlex
from collections.abc import Mapping

from posim_nb.cli.flags import FLAGS, flag_name
from posim_nb.messages import Option, Options, Reading, Voice
from posim_nb.messages.advice import Blank, Position

_SWITCHES = {"header": ("none", "first"), "rooted": ("no", "yes")}


class ShellVoice(Voice):
    """Spells options as flags.

    >>> SHELL.options(Options({"item": "Full name", "where": {"year": 2016}}, side="b"))
    "--b-item 'Full name' --b-where year=2016"
    """

    place = "shell"

    def option(self, option: Option) -> str:
        side, value = option.side if option.name in FLAGS else "", option.value
        flag = flag_name(option.name, side)
        if value is Blank.VALUE or value is ...:
            return flag
        if isinstance(value, bool):
            words = _SWITCHES.get(option.name)
            return f"{flag} {words[value]}" if words else flag
        return " ".join(_with_value(flag, text) for text in _texts(option.name, value))

    def options(self, options: Options) -> str:
        return " ".join(self.option(Option(*pair, options.side)) for pair in options.given.items())

    def reading(self, reading: Reading) -> str:
        return self.options(Options(reading.given, reading.side))


SHELL = ShellVoice()


def _texts(name: str, value: object) -> list[str]:
    """Return what follows the flag, each time that it is given."""
    if isinstance(value, Mapping):
        signed = (
            (f"{key}!", v["not"]) if isinstance(v, Mapping) and "not" in v else (key, v)
            for key, v in zip(map(_text, value), value.values(), strict=True)
        )
        lists = {key: v if isinstance(v, list | tuple) else [v] for key, v in signed}
        return [f"{key}={_text(one)}" for key, several in lists.items() for one in several]
    if isinstance(value, list | tuple):
        texts = list(map(_text, value))
        is_repeated = name == "item" or any("," in text for text in texts)
        return texts if is_repeated else [",".join(texts)]
    return [_text(value)]


def _text(value: object) -> str:
    if isinstance(value, Position):
        return f"0{value}"
    return "…" if value is ... else "" if value is None else str(value)


def _with_value(flag: str, text: str) -> str:
    looks_like_a_flag = text.startswith("-") and not text[1:].isdecimal()
    return f"{flag}{'=' if looks_like_a_flag else ' '}{shlex.quote(text)}"
