"""The errors that users see. Each message names the place, the cause and the remedy."""

import difflib
from collections.abc import Iterable


class VshpError(Exception):
    """Base of every error that vshp raises on purpose."""

    exit_code = 1


class InputError(VshpError):
    """A file or a setting can't be used as it is."""

    exit_code = 2


class NoPlanError(VshpError):
    """No plan meets the constraints."""

    exit_code = 3


class SolverError(VshpError):
    """The solver failed, or ran out of time before it had any plan."""


def listed(names: Iterable[object], most: int = 8) -> str:
    """Names for a message: "a, b, c and 4 more"."""
    texts = [str(name) for name in names]
    rest = len(texts) - most
    return ", ".join(texts[:most]) + (f" and {rest:,} more" if rest > 0 else "")


def unknown(what: str, name: object, known: Iterable[str]) -> str:
    """The message for a name that doesn't exist, with the nearest one that does."""
    choices = list(known)
    by_lower_case = {choice.lower(): choice for choice in choices}
    nearest = difflib.get_close_matches(str(name).lower(), by_lower_case, n=1)
    hint = f" Did you mean '{by_lower_case[nearest[0]]}'?" if nearest else ""
    return f"unknown {what} '{name}'.{hint} Choose from: {listed(choices, 24)}."


def counted(number: int, noun: str) -> str:
    """A count with its noun: "1 trip", "1,200 trips"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
