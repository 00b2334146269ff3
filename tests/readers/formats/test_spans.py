"""One table, written with random spans as a page and as a workbook, is one order."""

import io
import random

import pytest
import xlsxwriter

from tests.readers.reading import read, relation

HEADER = ["Name", "First", "Second", "Third"]
SORT_KEYS = [
    "",
    '<span style="display: none">{}</span>',
    '<div hidden="">{}</div>',
    '<span class="key">{}</span>',
    "<data>{}</data>",
    '<span style="visibility:hidden"><b>{}</b></span>',
]
STYLE = "<style>td .key, td > data { display: none } @media print { td { display: none } }</style>"


def random_table(rng):
    """The height, and rectangles that tile the three columns of scores, each with its value."""
    height, taken, blocks = rng.randint(3, 12), set(), []
    for top, left in ((row, column) for row in range(1, height + 1) for column in (1, 2, 3)):
        if (top, left) in taken:
            continue
        bottom, right = min(top + rng.choice([0, 0, 1, 2]), height), left
        while right < 3 and (top, right + 1) not in taken and rng.random() < 0.3:
            right += 1
        taken |= {(r, c) for r in range(top, bottom + 1) for c in range(left, right + 1)}
        blocks.append((top, left, bottom, right, rng.randint(10, 30)))
    return height, blocks


def as_page(height, blocks, rng):
    rows = {row: f"<td>item {row}" for row in range(1, height + 1)}
    for top, left, bottom, right, value in blocks:
        down = rng.choice([0, 99, bottom + 1 - top]) if bottom == height else bottom + 1 - top
        key = rng.choice(SORT_KEYS).format(rng.randint(1, 999))
        rows[top] += f"<td rowspan={down} colspan={right + 1 - left}>{key}{value}"
    head = "".join(f"<th rowspan={rng.randint(0, 3)}>{name}" for name in HEADER)
    body = "".join(f"<tr>{row}" for row in rows.values())
    return f"<html>{STYLE}<table><thead><tr>{head}</thead><tbody>{body}</tbody></table></html>"


def as_workbook(height, blocks, rng):
    file, down, across = io.BytesIO(), rng.randint(0, 3), rng.randint(0, 3)
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(down, across, HEADER)
        sheet.write_column(down + 1, across, [f"item {row}" for row in range(1, height + 1)])
        for top, left, bottom, right, value in blocks:
            if (top, left) != (bottom, right):
                sheet.merge_range(top + down, left + across, bottom + down, right + across, "")
            sheet.write(top + down, left + across, value)
    return file.getvalue()


@pytest.mark.parametrize("write", [as_page, as_workbook])
@pytest.mark.parametrize("seeds", [range(3), pytest.param(range(3, 30), marks=pytest.mark.slow)])
def test_spans_read_back(write, seeds):
    for seed in seeds:
        rng = random.Random(seed)
        height, blocks = random_table(rng)
        written = write(height, blocks, rng)
        for column in (1, 2, 3):
            scores = {
                f"item {row}": value
                for top, left, bottom, right, value in blocks
                for row in range(top, bottom + 1)
                if left <= column <= right
            }
            expected = {a: {b for b in scores if scores[b] < scores[a]} for a in scores}
            assert relation(read(written, item="Name", score=HEADER[column])) == expected, seed
