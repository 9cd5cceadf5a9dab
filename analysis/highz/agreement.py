"""The one rule by which a number of ours is judged against a printed one."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum

CLOSE = 0.05
"""Of the effect that a number shows. Within this, the paper's number and ours lead to the same conclusion."""

LEFT_BY_A_REASON = 0.2
"""Of the difference. A change that leaves more than this is at most a part of the cause."""


class Grade(Enum):
    AGREES = "agrees"
    CLOSE = "close"
    EXPLAINED = "known reason"
    UNEXPLAINED = "unexplained"


RULE = {
    Grade.AGREES: "Our number, rounded or cut off, gives the printed digits.",
    Grade.EXPLAINED: "Our calculation, redone with the stated change, removes at least "
    f"{100 * (1 - LEFT_BY_A_REASON):g} % of the difference. The redone number is shown.",
    Grade.CLOSE: f"The difference is at most {100 * CLOSE:g} % of the effect that the number shows.",
    Grade.UNEXPLAINED: "None of these holds.",
}
"""A number gets the first grade that applies."""

EFFECT = (
    "The effect is the number itself, unless it is an energy that is printed to be compared with another. For an "
    "approximate energy it is then the printed error, and for an exact one the printed error of the paper’s own "
    "functional. So an exact energy cannot pass as close to an approximate one."
)


@dataclass(frozen=True)
class Reason:
    """A possible cause of a difference. It is given only if `redone` bears it out."""

    text: str
    redone: float
    """Our number when it is computed in the way that `text` ascribes to the paper."""


@dataclass(frozen=True)
class Cell:
    """A table cell that is marked as agreeing with the paper or not."""

    text: str
    agrees: bool
    comparison: Comparison | None = None
    """With this, the cell takes the comparison's grade and enters the counts."""


@dataclass(frozen=True)
class Comparison:
    """A number that a paper prints, and ours."""

    quantity: str
    printed: str
    """As in the paper, such as "0.2367"."""
    ours: float
    tolerance: float | None = None
    """An absolute tolerance in place of the printed digits. No comparison in this package sets one."""
    note: str = ""
    reference: str | None = None
    """The printed energy that this one is there to be compared with."""
    reasons: Sequence[Reason] = ()
    """The simplest first."""
    digits: int | None = None
    """The number of significant digits, where the paper pads with zeros."""

    @property
    def _last_digit(self) -> int:
        number = Decimal(self.printed)
        last = int(number.as_tuple().exponent)
        return last if self.digits is None else max(last, number.adjusted() + 1 - self.digits)

    @property
    def difference(self) -> float:
        return self.ours - float(self.printed)

    @property
    def effect(self) -> float:
        return abs(float(self.printed) - float(self.reference or 0))

    def _is_explained_by(self, redone: float) -> bool:
        return abs(redone - float(self.printed)) <= LEFT_BY_A_REASON * abs(self.difference)

    @property
    def agrees(self) -> bool:
        if self.tolerance is not None:
            return abs(self.difference) <= self.tolerance
        unit, outwards = 10.0**self._last_digit, math.copysign(1, float(self.printed) or self.ours) * self.difference
        return -unit / 2 <= outwards < unit

    @property
    def reason(self) -> Reason | None:
        """The first of `reasons` that explains the difference."""
        if self.agrees or not math.isfinite(self.ours):
            return None
        return next((reason for reason in self.reasons if self._is_explained_by(reason.redone)), None)

    @property
    def grade(self) -> Grade:
        if self.agrees:
            return Grade.AGREES
        if self.reason is not None:
            return Grade.EXPLAINED
        return Grade.CLOSE if abs(self.difference) <= CLOSE * self.effect else Grade.UNEXPLAINED

    def formatted(self, value: float, extra_digits: int = 2) -> str:
        """A number in the form of the printed one, with more digits."""
        if "e" in self.printed.lower():
            return f"{value:.{len(Decimal(self.printed).as_tuple().digits) - 1 + extra_digits}e}"
        return f"{value:.{max(0, extra_digits - self._last_digit)}f}"

    @property
    def ours_text(self) -> str:
        """Our number with two digits more than the paper's."""
        return self.formatted(self.ours)

    @property
    def size_text(self) -> str:
        """The size of the difference: in percent of the effect, after the difference itself if that has a reference."""
        if not math.isfinite(self.ours):
            return "no value"
        if not self.effect:
            return f"{self.difference:+.2g}"
        percent = 100 * self.difference / self.effect
        decimals = 0 if abs(percent) >= 9.95 else 1 if abs(percent) >= 0.095 else 3
        if self.reference is None and abs(percent) > 100:
            return f"{self.ours / float(self.printed):.1f} times as large"
        if self.reference is None:
            return f"{percent:+.{decimals}f} %"
        return f"{self.difference:+.2g} ({abs(percent):.{decimals}f} %)"

    def cell(self) -> Cell:
        """Our number alone, marked, for a wide table."""
        return Cell(self.ours_text, self.agrees, self)
