"""What each of the figure's pictures draws on, and what they ask about an item."""

from __future__ import annotations

from posim_nb.widgets.side_by_side.colours import AFFECTED, TONES
from posim_nb.widgets.side_by_side.scene import Scene
from posim_nb.widgets.svg import INK, PAPER, Svg, mix

WIDTH = 860
HEAD = 24  # the height of the line that names the sides


class Sheet(Svg):
    """A figure that knows each item's colour, and which one is selected."""

    def __init__(self, scene: Scene, color_by: str, selected: int) -> None:
        super().__init__(WIDTH)
        self.scene, self.selected = scene, selected
        self.colouring = scene.colourings[color_by]
        self.tones = [mix(mix(PAPER, INK, 0.34), hue, share) for hue, share in TONES]

    def colour(self, item: int) -> str:
        return self.tones[self.colouring.tone[item]]

    def node(self, item: int, x: float, y: float, radius: float) -> None:
        draw = self.diamond if self.colouring.tone[item] == AFFECTED else self.dot
        draw(x, y, radius, self.colour(item))
