"""A table of the report as HTML. Where the window is too narrow for it, report.css sets each row as a card."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from highz import typeset
from highz.content import Cell, Comparison, Entry, Grade, Table

CLASSES = {Grade.AGREES: "agrees", Grade.CLOSE: "close", Grade.EXPLAINED: "explained", Grade.UNEXPLAINED: "differs"}

_REDONE = "The number after the arrow is ours, redone in that way."
_LONGEST_OPEN = 12
"""Rows. A longer table is folded."""
_NUMBER = re.compile(r"[-+−]?[\d.]+(e[-+]?\d+)?( ?%| ± \S+)?|[-–—]")
_LONGEST_WORD = 24
"""Characters. A longer word, such as a number with fifty digits, is broken."""
_PROSE_WIDTH = 14
"""Characters. Text in a narrower column is hard to read."""
# In rem, for the table's type in report.css, and as wide as the widest common fonts set a digit.
_CHARACTER, _PADDING = 0.58, 1.1


def tally(counts: Counter[Grade]) -> str:
    """The grades that occur, with their numbers."""
    names = {grade: "agree" if grade is Grade.AGREES and counts[grade] > 1 else grade.value for grade in Grade}
    return " ".join(
        f'<span class="count {CLASSES[grade]}"><b>{counts[grade]}</b> {name}</span>'
        for grade, name in names.items()
        if counts[grade]
    )


def _lines(entry: Entry) -> list[str]:
    if isinstance(entry, Comparison):
        return [entry.printed, entry.formatted(entry.ours, 1)]
    return [entry.text if isinstance(entry, Cell) else entry]


def _longest_word(text: str) -> int:
    """A formula and a power of ten are not broken."""
    whole = re.sub(r"\$[^$]*\$", lambda formula: typeset.plain(formula[0]).replace(" ", "_") + "_", text)
    tied = whole.replace(" =", "_=").replace("= ", "=_").replace("Eq. ", "Eq._").replace(" %", "_%")
    return max((len(word) + bool(re.search(r"\de", word)) for word in tied.split()), default=0)


def _widths(table: Table, numeric: Sequence[bool]) -> list[float]:
    """In rem: what cannot be broken in each column."""
    widths = []
    for head, column, is_numeric in zip(table.columns, zip(*table.rows, strict=True), numeric, strict=True):
        lines = [line for entry in column for line in _lines(entry)]
        longest = max(map(_longest_word, [head, *lines]))
        if not is_numeric:
            longest = max(longest, min(_PROSE_WIDTH, max(len(typeset.plain(line)) for line in lines)))
        if any(isinstance(entry, Comparison) for entry in column):
            longest = max(longest, len("≈ +0.0012"))
        widths.append(_CHARACTER * min(longest, _LONGEST_WORD) + _PADDING)
    return widths


def _stacked(comparison: Comparison, reasons: list[str]) -> str:
    """The printed number, ours, and how they differ. `reasons` collects the table's footnotes."""
    printed, ours = map(typeset.html, _lines(comparison))
    size = "" if comparison.agrees else typeset.html(comparison.size_text)
    if (reason := comparison.reason) is not None:
        if reason.text not in reasons:
            reasons.append(reason.text)
        size = f"{typeset.html(comparison.formatted(reason.redone, 1))} <b>[{reasons.index(reason.text) + 1}]</b>"
    return f'<span class="printed">{printed}</span><span>{ours}</span><span class="size">{size}</span>'


def _cell(entry: Entry, head: str, numeric: bool, reasons: list[str]) -> str:
    classes = ["number"] if numeric else []
    if isinstance(entry, Comparison):
        classes += ["stacked", CLASSES[entry.grade]]
        body = _stacked(entry, reasons)
    else:
        (text,) = _lines(entry)
        body = typeset.html(text)
        if isinstance(entry, Cell):
            fallback = Grade.AGREES if entry.agrees else Grade.UNEXPLAINED
            classes.append(CLASSES[entry.comparison.grade if entry.comparison else fallback])
            body = f'<span class="sign">{body}</span>'
        if _longest_word(text) > _LONGEST_WORD:
            classes.append("unbroken")
        if len(typeset.plain(text)) > _LONGEST_WORD:
            classes.append("long")
    attribute = f' class="{" ".join(classes)}"' if classes else ""
    label = f'<span class="head">{head}</span>' if body and head else ""
    return f"<td{attribute}>{label}{body}</td>"


def _is_numeric(column: Sequence[Entry]) -> bool:
    """A column that is mostly numbers is set flush right."""
    filled = [text for entry in column if (text := _lines(entry)[0])]
    return 2 * sum(bool(_NUMBER.fullmatch(text)) for text in filled) >= len(filled)


def _notes(table: Table) -> str:
    notes = [typeset.html(table.note)] if table.note else []
    if any(isinstance(entry, Comparison) for row in table.rows for entry in row):
        notes.append("Each cell has the paper’s number in grey, ours below it, and then the difference.")
    return f'<p class="note">{" ".join(notes)}</p>' if notes else ""


def html(table: Table) -> str:
    if not table.rows:
        return ""
    numeric = [_is_numeric(column) for column in zip(*table.rows, strict=True)]
    heads = [typeset.html(head) for head in table.columns]
    # On a card the first cell is the title, which needs its label only if it is a bare number.
    labels = [heads[0] if numeric[0] else "", *heads[1:]]
    reasons: list[str] = []
    top = "".join(
        f'<th class="number">{head}</th>' if right else f"<th>{head}</th>"
        for head, right in zip(heads, numeric, strict=True)
    )
    rows = "".join(
        f"<tr>{''.join(_cell(*each, reasons) for each in zip(row, labels, numeric, strict=True))}</tr>\n"
        for row in table.rows
    )
    footnotes = "".join(
        f'<p class="note"><b>[{number}]</b> {typeset.html(text)} {_REDONE}</p>'
        for number, text in enumerate(reasons, start=1)
    )
    widths = _widths(table, numeric)
    widest = max((width for width, right in zip(widths[1:], numeric[1:], strict=True) if right), default=0)
    state = "" if table.folded or len(table.rows) > _LONGEST_OPEN else " open"
    counts = tally(Counter(comparison.grade for comparison in table.comparisons))
    return (
        f"<details{state}><summary>{typeset.html(table.caption)} {counts}</summary>{_notes(table)}\n"
        f'<div class="table" style="--needs: {sum(widths):.1f}rem; --widest-number: {widest:.1f}rem">'
        f"<table><thead><tr>{top}</tr></thead>\n<tbody>{rows}</tbody></table></div>{footnotes}</details>"
    )
