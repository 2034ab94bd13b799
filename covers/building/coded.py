"""A column of text as integer codes."""

from dataclasses import dataclass

from covers.codes import Numbers


@dataclass(frozen=True)
class Coded:
    """`values[codes[i]]` is the text of row i. Code 0 is the missing value, the empty string."""

    codes: Numbers
    values: list[str]
