"""What a paper's module hands to highz-plot and highz-report.

Text is plain, and the report escapes it. As in Matplotlib, mathematics stands between dollar signs; text from a user's
file goes through `highz.style.literal` first.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from matplotlib.figure import Figure

from highz.agreement import Cell as Cell
from highz.agreement import Comparison as Comparison
from highz.agreement import Grade as Grade
from highz.agreement import Reason as Reason
from highz.reader import Results


@dataclass(frozen=True)
class Plot:
    name: str
    """The file's name without its ending, such as "near_nucleus_fig1"."""
    caption: str
    figure: Figure


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str


Entry = str | Cell | Comparison
"""What a table cell holds. A `Comparison` shows the printed number, ours and the grade, one above the other."""


@dataclass(frozen=True)
class Table:
    caption: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Entry]]
    note: str = ""
    """What a reader needs to understand the table."""
    folded: bool = False
    """A long table is folded in any case."""
    counted: bool = True
    """False for a table that repeats printed numbers, so that each enters the verdict once."""

    @property
    def comparisons(self) -> list[Comparison]:
        held = (entry.comparison if isinstance(entry, Cell) else entry for row in self.rows for entry in row)
        return [entry for entry in held if isinstance(entry, Comparison)]


def _judgement(row: Comparison) -> str:
    if row.reason is not None:
        redone = row.formatted(row.reason.redone)
        return f"{row.grade.value}. {row.reason.text} Redone in that way, ours is {redone}."
    return row.grade.value if row.agrees else f"{row.grade.value}, {row.size_text}"


def comparison_table(caption: str, comparisons: Iterable[Comparison], note: str = "") -> Table:
    """Quantity, paper, ours, the grade, and the comparisons' notes if there are any."""
    listed = list(comparisons)
    width = 5 if any(row.note for row in listed) else 4
    rows: list[list[Entry]] = [
        [row.quantity, row.printed, row.ours_text, Cell(_judgement(row), row.agrees, row), row.note] for row in listed
    ]
    return Table(caption, ["Quantity", "Paper", "Ours", "Verdict", "Note"][:width], [row[:width] for row in rows], note)


Block = Heading | Paragraph | Table


def counts(blocks: Iterable[Block]) -> Counter[Grade]:
    """How many printed numbers have each grade."""
    tables = [block for block in blocks if isinstance(block, Table) and block.counted]
    return Counter(comparison.grade for table in tables for comparison in table.comparisons)


@dataclass(frozen=True)
class Part:
    """A part of a paper, and whether the files hold the data for it."""

    text: str
    covered: bool


@dataclass(frozen=True)
class Verdict:
    """What the report opens with. The counts come from the paper's tables."""

    parts: Sequence[Part]
    study: str
    """The study file that covers all parts."""
    findings: Sequence[str] = ()
    figure: str = ""
    """The name of the plot to show; without it, the first one is shown."""


@dataclass(frozen=True)
class Paper:
    """A section of the report. `figures` and `report` yield only what the files have data for, which may be nothing."""

    title: str
    citation: str
    figures: Callable[[Results], Iterable[Plot]]
    report: Callable[[Results], Iterable[Block]]
    verdict: Callable[[Results], Verdict] | None = None
    finding: Callable[[Results], str] = lambda _: ""
    """For a section without a verdict: its result in a sentence, for the top of the page."""
