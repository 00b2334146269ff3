"""Works a Picker as its browser side does: by what it shows, and through JSON."""

import json
import re
import warnings
from pathlib import Path

import posim_nb as ps

OLD = "name,rank\nOak,1\nElm,2\nAsh,3\nSilver birch,4\nYew,5\n"
NEW = "name,rank\nElm,1\nOak,2\nAsh,3\nYew,4\nSilver birches,5\n"


class User:
    def __init__(self):
        self.picker = ps.Picker()
        self.sent = {}

    def __getitem__(self, part):
        return json.loads(json.dumps(self.picker._state[part], allow_nan=False))

    @property
    def result(self):
        return self.picker.result

    def ask(self, ask, **details):
        return self.picker._answer({"ask": ask, **details})

    def drop(self, side, name, content):
        data = content.encode() if isinstance(content, str) else content
        ticket = self.ask("begin", side=side, name=name, size=len(data))
        for piece in (data[: len(data) // 2], data[len(data) // 2 :]):
            self.ask("piece", side=side, ticket=ticket, bytes=memoryview(piece))
        self.ask("finish", side=side, ticket=ticket)
        if side != "crosswalk" and self[side]["name"] == name:
            self.sent[side] = data

    def order(self, side):
        return self.picker._sides[side].order

    def problem(self, side):
        return "".join(x if isinstance(x, str) else x["text"] for x in self[side]["problem"])

    def buttons(self, side):
        said = [self[side]["problem"] or [], *self[side]["warnings"], *self[side]["notes"]]
        return {x["text"]: x for pieces in said for x in pieces if isinstance(x, dict)}

    def press(self, side, words):
        (found,) = (button for text, button in self.buttons(side).items() if words in text)
        self.ask("choose", side=side, change=found["change"], whole=found["whole"])

    def control(self, side, label):
        every = self[side]["controls"] + self[side].get("further", [])
        (found,) = (control for control in every if control["label"] == label)
        return found

    def chosen(self, side, label):
        menu = self.control(side, label)
        return menu["choices"][menu["chosen"]]["text"] if menu["chosen"] >= 0 else None

    def select(self, side, label, text):
        (found,) = (x for x in self.control(side, label)["choices"] if x["text"] == text)
        self.ask("choose", side=side, change=found["change"], whole=found["whole"])

    def arrange(self, side, label, values):
        control = self.control(side, label)
        change = control["change"] | {control["option"]: values}
        self.ask("choose", side=side, change=change, whole=False)

    def decide(self, a, b, same):
        """Accept or reject a pair in the review."""
        view = self.picker._view
        verdict = [self.order("a").number(a), self.order("b").number(b), same]
        view._answer({"ask": "decide", "token": view._review["token"], "verdicts": [verdict]})

    def decided(self):
        """The two names of each row that has an Undo."""
        view = self.picker._view
        if view is None:
            return {(x, y) for x, y, _ in self["both"]["kept"]["rows"]}
        rows = view._answer({"ask": "pairs"})["decided"]["rows"]
        return {tuple(side["label"] for side in row["sides"]) for row in rows}

    def run_code(self):
        """Save the dropped files where the code shown looks for them, and run it."""
        code, names = self["both"]["code"], {}
        for side, data in self.sent.items():
            path = Path(json.loads(re.search(rf'^{side} = ps\.\w+\((".*?")[,)]', code, re.M)[1]))
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(data)
        with warnings.catch_warnings(action="ignore", category=ps.PosimWarning):
            exec(code, names)
        return names

    def assert_code_agrees(self):
        again, shown = self.run_code()["result"], self.result
        assert (again.n, again.ami, again.inversions) == (shown.n, shown.ami, shown.inversions)
        assert again.changes().equals(shown.changes())
