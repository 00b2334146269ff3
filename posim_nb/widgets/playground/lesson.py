"""The Playground as one file: every stop of the slider is worked out beforehand."""

from __future__ import annotations

import gzip
import json
from base64 import b64encode
from collections.abc import Mapping
from itertools import product
from typing import Any

from posim_nb.experiments.stories import MODES, SCHEMES
from posim_nb.progress import progress_bar
from posim_nb.widgets.playground.frames import Setting, frame, steps_of
from posim_nb.widgets.playground.stage import STOPS, Stage
from posim_nb.widgets.playground.studies import Study

_FINE_UP_TO = 1023  # items; a larger order gets a stop at every 5%


def recording(stage: Stage, seed: int, known: Mapping[str, dict[str, Any]]) -> tuple[int, bytes]:
    """The slider's stops, and the Recording of js/src/playground/lesson.ts as gzipped JSON.

    `known` has the charts that are finished already, by mode.
    """
    stops = STOPS if stage.structure.n <= _FINE_UP_TO else STOPS // 5
    modes = MODES[:1] if stage.no_rewiring else MODES
    frames, charts = [], {}
    stories: dict[str, list[int]] = {}
    with progress_bar("Saving", len(modes) * (len(SCHEMES) + 1), show=True) as tick:
        for mode, scheme in product(modes, SCHEMES):
            story, done = stories.setdefault(f"{mode} {scheme}", []), -1
            for k in range(stops + 1):
                setting = Setting(mode, scheme, k / stops, seed)
                if (steps := steps_of(stage, setting)) > done:  # a small order repeats itself
                    done = steps
                    frames.append(frame(stage, setting)[1])
                story.append(len(frames) - 1)
            tick(1)
        for mode in modes:
            charts[mode] = known.get(mode) or Study(stage, mode).finished()
            tick(1)
    content = {"frames": frames, "stories": stories, "charts": charts}
    text = json.dumps(content, allow_nan=False, default=lambda data: b64encode(data).decode())
    return stops, gzip.compress(text.encode(), compresslevel=6, mtime=0)
