"""The most that reading accepts. Each limit is checked before the memory is spent."""

FILE_BYTES = 1_000_000_000
UNPACKED_BYTES = 1_000_000_000
CELLS = 200_000_000
COLUMNS = 20_000
ATTRIBUTES = 1_000
NESTING = 400
GRAPH_NESTING = 100  # RDF and DOT, whose parsers slow down with the depth
ALIASED_VALUES = 100_000
ENTITY_CHARACTERS = 1_000
GROWTH = 20  # how many times its own size a file may stand for, through entities or spans
GROWTH_FLOOR = 1_000_000  # what any file may stand for, however small
PATH_STEPS = 10_000
VOTERS = 1_000_000


def most_growth(size: int) -> int:
    """The most characters, values, cells or links that a file of this size may stand for."""
    return max(GROWTH * size, GROWTH_FLOOR)


def megabytes(size: int) -> str:
    return f"{size / 1e6:,.0f} MB"
