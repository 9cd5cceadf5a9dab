"""Which systems get a sheet."""

from __future__ import annotations

import re
from collections.abc import Sequence
from difflib import get_close_matches

from highz.reader import Group, ResultError, Results

MOST_UNASKED = 12
"""A sheet takes a second to draw, and a larger study has figures of its own."""

_PARENTS = ("atoms", "models", "evaluate", "pc07_systems")
_LONGEST_NAME = 100
"""Characters of a label in a file's name."""
_MOST_SUGGESTED = 8


def _all(results: Results) -> list[Group]:
    return [system for parent in _PARENTS for system in results.groups(parent)]


def _is_radial(system: Group) -> bool:
    return "r" in system and "rho" in system


def available(results: Results) -> list[Group]:
    """The spherical systems whose arrays are stored."""
    return [system for system in _all(results) if _is_radial(system)]


def _names(system: Group) -> set[str]:
    """Its label, and its species or model."""
    return {system.name, *(system.text(key) for key in ("species", "model") if key in system)}


def _answers_to(system: Group, name: str) -> bool:
    if "species" in system and "Z" in system and name.removeprefix("z") == f"{system.number('Z'):.0f}":
        return round(system.number("electrons"), 3) == system.number("Z")
    return name in map(str.lower, _names(system))


def _named(systems: list[Group], name: str) -> list[Group]:
    wanted = name.strip().lower()
    found = [system for system in systems if wanted == "all" or _answers_to(system, wanted)]
    if radial := [system for system in found if _is_radial(system)]:
        return radial
    if found:
        raise ResultError(
            f"{found[0].name} has no radial arrays, which a sheet needs: it is not spherical, or was stored without "
            "profiles"
        )
    known = {each.lower(): each for system in systems if _is_radial(system) for each in sorted(_names(system))}
    near = get_close_matches(wanted, known, _MOST_SUGGESTED) or list(known)[:_MOST_SUGGESTED]
    offer = f"; they have, for example, {', '.join(known[each] for each in near)}" if near else ""
    raise ResultError(f"these files have no system {name!r}{offer}")


def chosen(results: Results, names: Sequence[str]) -> dict[str, Group]:
    """The systems, by a name that is safe for a file. One that matches nothing raises ResultError."""
    if names:
        candidates = _all(results)
        systems = list(dict.fromkeys(system for name in names for system in _named(candidates, name)))
    elif len(systems := available(results)) > MOST_UNASKED:
        return {}
    by_name: dict[str, Group] = {}
    for system in systems:
        stem = name = re.sub(r"[^A-Za-z0-9.+=-]", "_", system.name)[:_LONGEST_NAME]
        copies = 1
        while name.lower() in map(str.lower, by_name):
            copies += 1
            name = f"{stem}_{copies}"
        by_name[name] = system
    return by_name
