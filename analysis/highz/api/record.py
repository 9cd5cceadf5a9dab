"""A result in memory, with the names that it has in a result file."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from highz.api import display


class Record(Mapping[str, Any]):
    """Numbers, words, NumPy arrays and further records, by name.

    `neon.cusp.F_s`, `neon["cusp"]["F_s"]` and `neon["cusp/F_s"]` are the same.
    """

    def __init__(self, entries: dict[str, Any], title: str = "") -> None:
        self._title = title
        # For each dataset: its units, its meaning and the names of its axes.
        self._descriptions: dict[str, tuple[str, str, list[str]]] = entries.pop("", {})
        self._entries = {
            name: Record(value, name) if isinstance(value, dict) else value for name, value in entries.items()
        }

    def __getitem__(self, path: str) -> Any:
        if path in self._entries:
            return self._entries[path]
        group, _, rest = str(path).partition("/")
        if not isinstance(self._entries.get(group), Record) or not rest:
            raise KeyError(path)
        return self._entries[group][rest]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._entries:
            raise AttributeError(f"{self._title} has no {name!r}; it has {', '.join(self._entries)}")
        return self._entries[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(name for name in self._entries if name.isidentifier())]

    # Arrays have no single truth value, so records are equal only to themselves.
    __eq__ = object.__eq__
    __hash__ = object.__hash__

    def units(self, name: str) -> str:
        """Such as "hartree"; empty for a pure number or a word."""
        units = self._description(name)[0]
        return "" if units == "1" else units

    def meaning(self, name: str) -> str:
        """A few words on what the entry is; empty if its name says it."""
        return self._description(name)[1]

    def _description(self, path: str) -> tuple[str, str, list[str]]:
        self[path]
        group, _, name = ("", "", path) if path in self._entries else path.rpartition("/")
        owner: Record = self[group] if group else self
        return owner._descriptions.get(name, ("", "", []))

    def _row(self, name: str) -> list[str]:
        value = self[name]
        shown = display.cell(", ".join(value) if isinstance(value, Record) else value)
        return [name.replace("/", "."), shown, self.units(name), self.meaning(name)]

    def _rows(self) -> list[list[str]]:
        return [self._row(name) for name in self]

    def __repr__(self) -> str:
        return display.as_text(self._title, self._rows())

    def _repr_html_(self) -> str:
        return display.as_html(self._title, self._rows())
