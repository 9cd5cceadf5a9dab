"""The look that all figures share: serif type, inward ticks, colours that stay apart for colour-blind readers."""

from __future__ import annotations

from contextlib import AbstractContextManager
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

# Okabe and Ito's palette.
BLACK, ORANGE, SKY, GREEN = "#000000", "#E69F00", "#56B4E9", "#009E73"
BLUE, RED, PURPLE, GREY = "#0072B2", "#D55E00", "#CC79A7", "#777777"
COLOURS = (BLACK, RED, BLUE, GREEN, PURPLE, ORANGE, SKY, GREY)
DASHES: tuple[Any, ...] = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 2)), (0, (2, 2)), (0, (1, 3)))
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")

_INDEX_OF = {
    # Kinetic energy.
    "exact": 0, "pc07": 1, "ge4": 2, "ge2": 3, "tf": 4, "vw": 5, "lp97": 6, "1s": 6, "kato": 7, "y_w": 1,
    # Exchange and correlation, also as methods.
    "oep": 0, "ll-tpss": 1, "x_u": 1, "tpss": 2, "hf": 2, "pbe": 3, "lda": 4, "gea": 5, "kli": 6,
    # The forms of the Liu–Parr functional, and its families of species.
    "lp97_refit": 1, "lp97_lambda": 2, "lp97_polynomials": 3, "lp97_half_lambda": 1,
    "atoms": 2, "cations": 1, "anions": 5,
    # Ingredients, and the noble atoms.
    "alpha": 3, "s": 4, "He": 0, "Ne": 1, "Ar": 2, "Kr": 3, "Xe": 4, "Rn": 5,
}  # fmt: skip
"""Each quantity has one look in all figures. Two that share a look never meet in one panel."""

_SETTINGS: dict[Any, Any] = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 11,
    "axes.titlesize": 11,
    "figure.titlesize": 11.5,
    "axes.linewidth": 0.7,
    "axes.formatter.use_mathtext": True,
    "axes.formatter.useoffset": False,
    "lines.linewidth": 1.4,
    "lines.markersize": 4,
    "legend.frameon": False,
    "legend.fontsize": 9.5,
    "legend.handlelength": 2.6,
    "legend.labelspacing": 0.3,
    "xtick.direction": "in",
    "ytick.direction": "in",
    "xtick.top": True,
    "ytick.right": True,
    "savefig.dpi": 200,
    "pdf.fonttype": 42,
}


def applied() -> AbstractContextManager[Any]:
    """Figures made and saved inside this context have the common style; the user's own settings stay as they are."""
    context: AbstractContextManager[Any] = matplotlib.rc_context(_SETTINGS)
    return context


def panels(
    rows: int = 1,
    columns: int = 1,
    *,
    sharex: bool = False,
    sharey: bool = False,
    width: float | None = None,
    title: str = "",
) -> tuple[Figure, list[Axes]]:
    """A figure and its axes, row by row. `width` is in inches, and `title` names the system."""
    size = (width or (4.8 if columns == 1 else 4.0 * columns), 3.7 if rows == 1 else 2.7 * rows + 0.2)
    figure = Figure(figsize=size, layout="constrained")
    if title:
        figure.suptitle(title)
    return figure, list(figure.subplots(rows, columns, sharex=sharex, sharey=sharey, squeeze=False).flat)


def curve(index: int) -> dict[str, Any]:
    """Colour and dashes of the index-th curve, which tell it apart in grey print too: plot(x, y, **curve(1))."""
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": DASHES[index % len(DASHES)]}


def points(index: int) -> dict[str, Any]:
    """Colour and marker of the index-th set of points, joined by a thin line."""
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)], "linewidth": 0.8}


def index_of(quantity: str, otherwise: int = 6) -> int:
    """The index of a quantity's look, for `curve` and `points`. "pbe-x" looks like "pbe"."""
    return _INDEX_OF.get(quantity.removesuffix("-x").removesuffix("-c"), otherwise)


def curve_of(quantity: str) -> dict[str, Any]:
    return curve(index_of(quantity))


def points_of(quantity: str) -> dict[str, Any]:
    return points(index_of(quantity))


def label_point(
    axes: Axes, text: str, point: tuple[float, float], offset: tuple[float, float], colour: str = BLACK
) -> None:
    """Writes `text` at `offset` from `point`, in typographic points, with a line to it."""
    axes.annotate(
        text,
        point,
        xytext=offset,
        textcoords="offset points",
        horizontalalignment="left" if offset[0] > 0 else "right" if offset[0] < 0 else "center",
        verticalalignment="center",
        fontsize=9.5,
        color=colour,
        arrowprops={"arrowstyle": "-", "color": GREY, "linewidth": 0.6, "shrinkA": 0, "shrinkB": 3},
    )


def literal(text: str) -> str:
    """A user's label as figure text: dollar signs do not start mathematics."""
    return text.replace("$", r"\$")
