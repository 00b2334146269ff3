"""Many orders on one page that needs no network and no script: the matrix and the trajectories."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

import altair as alt
import polars as pl
import vl_convert

from posim_nb.charts.bumps import trajectories
from posim_nb.charts.heat_maps import matrix
from posim_nb.orders.order import Order
from posim_nb.orders.rankings import Intervals
from posim_nb.wording import matrix as words
from posim_nb.wording.prose import percent
from posim_nb.wording.scores import MEANINGS, score

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; \
style-src 'unsafe-inline'">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
:root {{ color-scheme: light dark }}
body {{ max-width: 1100px; margin: 0 auto; padding: 12px; font: 15px/1.45 system-ui, sans-serif;
  overflow-wrap: anywhere }}
h1 {{ font-size: 1.25em }}
h2 {{ font-size: 1.05em; margin-top: 1.6em }}
.wide {{ overflow-x: auto; margin: 1.2em 0 }}
.dark {{ display: none }}
@media (prefers-color-scheme: dark) {{ .light {{ display: none }} .dark {{ display: block }} }}
table {{ border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap }}
th, td {{ padding: .2em .7em; border-bottom: 1px solid #8886; text-align: right }}
tr > :nth-child(-n+2) {{ text-align: left }}
</style>
</head>
<body>
<main>
{body}
</main>
</body>
</html>
"""
_HEADS = ("First", "Second", "AMI", "Signed NMI", "Items compared", "Of the first", "Of the second")


def report(
    orders: Mapping[str, Order], table: pl.DataFrame, notes: Sequence[str], *, top: int, match: str
) -> str:
    """`table` is `compare_all` of the orders."""
    parts = [f"<h1>{escape(words.sentence(table))}</h1>", _figure(matrix(table))]
    parts.append(f"<p>AMI: {MEANINGS['ami']}</p>")
    if all(isinstance(order.structure, Intervals) for order in orders.values()):
        parts.append(_figure(trajectories(orders, top=top, match=match)))
    else:
        parts.append(
            "<p>There are no trajectories, as only rankings have places to follow. Compare two "
            "of these at a time to see what moved.</p>"
        )
    head = "".join(f'<th scope="col">{text}</th>' for text in _HEADS)
    rows = "".join(map(_row, table.rows(named=True)))
    parts.append(f'<h2>Every pair</h2><div class="wide"><table><tr>{head}</tr>{rows}</table></div>')
    if notes:
        parts.append(f"<h2>Notes</h2><ul>{''.join(f'<li>{escape(n)}</li>' for n in notes)}</ul>")
    return _PAGE.format(title=escape(", ".join(orders)), body="\n".join(parts))


def _figure(chart: Any) -> str:
    with alt.data_transformers.enable("default"):
        spec = chart.properties(background="transparent").to_dict()
    light, dark = (vl_convert.vegalite_to_svg(spec, theme=theme) for theme in (None, "dark"))
    return f'<div class="wide light">{light}</div><div class="wide dark">{dark}</div>'


def _row(row: dict[str, Any]) -> str:
    scores = [
        "–" if row[key] is None else score(key, row[key]).text for key in ("ami", "signed_nmi")
    ]
    shares = [percent(row[key], 1) for key in ("coverage_a", "coverage_b")]
    cells = [row["a"], row["b"], *scores, f"{row['n']:,}", *shares]
    return f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in cells)}</tr>"
