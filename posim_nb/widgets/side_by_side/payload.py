"""A scene as the data that the browser draws. js/src/side-by-side/data.ts describes each part."""

from __future__ import annotations

from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from posim_nb.orders.dominance import Dominance
from posim_nb.orders.rankings import Intervals
from posim_nb.widgets.arrays import pack
from posim_nb.widgets.side_by_side.colours import AFFECTED, TONES
from posim_nb.widgets.side_by_side.drawn_orders import DrawnOrder
from posim_nb.widgets.side_by_side.scene import Scene
from posim_nb.widgets.side_by_side.tops import lay_out_tops
from posim_nb.widgets.side_by_side.tree_scene import TreeScene
from posim_nb.widgets.side_by_side.words import Words


def payload(scene: Scene) -> dict[str, Any]:
    if isinstance(scene, TreeScene):
        return _plain(scene.data())
    a, b = scene.sides
    data = {
        "names": scene.names,
        "words": scene.words,
        "n": scene.scored.n,
        "compared": len(scene.loss),
        "labels": scene.labels,
        "renamed": {str(item): label for item, label in scene.renamed.items()},
        "ids": scene.ids,
        "recoded": {str(item): name for item, name in scene.recoded.items()},
        "on": a.has + 2 * b.has,
        "places": scene.places,
        "below": scene.below,
        "belowBoth": scene.below_both,
        "loss": scene.loss,
        "totalLoss": scene.total_loss,
        "changes": scene.changes,
        "tones": TONES,
        "affected": AFFECTED,
        "colourings": scene.colourings,
        "relations": None if scene.refusal else [_relation(a), _relation(b)],
        "bottom": scene.scored.pair.policy == "bottom",
        "list": scene.picture("list"),
        "tops": [] if scene.refusal else lay_out_tops(scene.scored, scene.sides),
        "diagram": scene.picture("diagram"),
        "opening": scene.opening,
    }
    return _plain(data)


def unscored_payload(words: Words) -> dict[str, Any]:
    return {"words": _plain(words)}


def _relation(side: DrawnOrder) -> dict[str, Any]:
    """The least that tells what lies above and below an item: a ranking's links may be millions."""
    structure = side.structure
    if isinstance(structure, Intervals):
        return {"low": side.spread(structure.low), "high": side.spread(structure.high)}
    if isinstance(structure, Dominance):
        return {"ranks": side.spread(structure.ranks), "criteria": structure.ranks.shape[1]}
    return {"upper": side.links[0], "lower": side.links[1]}


def _plain(value: Any) -> Any:
    """JSON data and packed arrays."""
    if isinstance(value, np.ndarray):
        return pack(value)
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, dict):
        return {key: _plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple) and not (value and isinstance(value[0], str)):
        return [_plain(entry) for entry in value]
    return value
