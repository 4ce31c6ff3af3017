"""Checks of plain arguments."""

import operator
from typing import SupportsIndex


def check_choice(name: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise ValueError(f"the {name} is {value!r}, but must be one of {', '.join(choices)}")


def whole_number(name: str, value: SupportsIndex) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
