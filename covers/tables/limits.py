"""Limits on input, each far above real use, so that a damaged file is refused quickly."""

FIELD_CHARACTERS = 10_000
LINE_CHARACTERS = 1_000_000
UNBROKEN_BYTES = 1 << 30
LINES_IN_A_CELL = 1_000
COLUMNS = 2_000
JSON_DEPTH = 64
ARCHIVE_DEPTH = 3
SHEET_CELLS = 100_000_000
LARGEST_WEIGHT = 1e15

ALWAYS_UNPACKED_BYTES = 200_000_000
EXPANSION_RATIO = 100


def unpacked_bytes(packed_bytes: int) -> int:
    """The most that an archive of this size may expand to."""
    return max(ALWAYS_UNPACKED_BYTES, EXPANSION_RATIO * packed_bytes)
