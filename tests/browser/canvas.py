"""Reading a canvas as a person does: which words are on it, and where."""

import re
from itertools import combinations
from typing import NamedTuple

# Keeps each canvas's words since it was last cleared, those of a layer drawn onto it included.
_RECORD = """() => {
  const drawing = CanvasRenderingContext2D.prototype;
  const { clearRect, fillText, drawImage } = drawing;
  drawing.clearRect = function (...args) {
    this.canvas.words = [];
    clearRect.apply(this, args);
  };
  drawing.fillText = function (text, x, y) {
    const word = [text, x, y, this.measureText(text).width, /^(600|bold)/.test(this.font)];
    (this.canvas.words ??= []).push(word);
    fillText.call(this, text, x, y);
  };
  drawing.drawImage = function (layer, ...args) {
    layer.drawn = layer.words?.length ? layer.words.splice(0) : (layer.drawn ?? []);
    this.canvas.words?.push(...layer.drawn);
    drawImage.call(this, layer, ...args);
  };
}"""
_READ = """async (canvas) => {
  for (let i = 0; i < 2; i++) await new Promise(requestAnimationFrame);
  return [canvas.words, canvas.clientWidth, canvas.clientHeight];
}"""


class Word(NamedTuple):
    text: str
    x: float
    y: float
    width: float
    bold: bool
    side: int

    @property
    def name(self):
        """The text without the sign of a change."""
        return self.text[2:] if re.match("[→↳≈#»×+−] ", self.text) else self.text


class Canvas:
    """The picture of one widget."""

    def __init__(self, root):
        self.root, self.element = root, root.locator("canvas")
        if not root.page.evaluate("window.recording"):
            root.page.evaluate(_RECORD)
            root.page.evaluate("window.recording = true")
        # Nothing was recorded of the first paint, and a change of size brings another.
        for padding in ("9px", ""):
            root.evaluate("(root, padding) => { root.style.padding = padding; }", padding)
            self.element.evaluate(_READ)

    def words(self):
        """What can be read, top down."""
        found, width, height = self.element.evaluate(_READ)
        words = [Word(*word, int(word[1] + word[3] / 2 > width / 2)) for word in found]
        return sorted((w for w in words if w.text and 0 < w.y < height), key=lambda w: (w.y, w.x))

    def names(self, side):
        return [word.name for word in self.words() if word.side == side]

    def find(self, name, side=0):
        words = self.words()
        found = [word for word in words if word.name == name and word.side == side]
        assert found, f"{name!r} is not on side {side}: {[word.text for word in words]}"
        return found[0]

    def hover(self, name, side=0):
        word = self.find(name, side)
        self.element.hover(position={"x": word.x + word.width / 2, "y": word.y})

    def click(self, name, side=0, *, before=None):
        """Click a name, or so many pixels to the left of it."""
        word = self.find(name, side)
        x = word.x + word.width / 2 if before is None else word.x - before
        self.element.click(position={"x": x, "y": word.y})

    def pixel(self, x, y):
        script = "(canvas, at) => [...canvas.getContext('2d').getImageData(...at, 1, 1).data]"
        return self.element.evaluate(script, [x, y])

    def overlaps(self):
        """Pairs of words that touch. Rows that scroll under the heading are clipped there."""
        words = [word for word in self.words() if word.y > 30 and len(word.text) > 1]
        return [
            (p.text, q.text)
            for p, q in combinations(words, 2)
            if abs(p.y - q.y) < 11 and p.x < q.x + q.width and q.x < p.x + p.width
        ]
