"""Tables for a terminal and for a notebook."""

from collections.abc import Collection, Sequence
from html import escape

import numpy as np

Rows = Sequence[Sequence[str]]


def cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, np.ndarray):
        return f"array of {' × '.join(map(str, value.shape))}"
    text = str(value)
    return text if len(text) <= 80 else text[:79] + "…"


def as_text(title: str, rows: Rows) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  " + "  ".join(text.ljust(width) for text, width in zip(row, widths, strict=True)) for row in rows)
    return "\n".join([title, *(line.rstrip() for line in lines)])


def as_html(title: str, rows: Rows, bold: Collection[int] = ()) -> str:
    """The rows whose numbers are in `bold` stand out."""

    def line(index: int, row: Sequence[str]) -> str:
        tag = "th" if index in bold else "td"
        return "<tr>" + "".join(f'<{tag} style="text-align: left">{escape(text)}</{tag}>' for text in row) + "</tr>"

    caption = f'<caption style="text-align: left; caption-side: top"><b>{escape(title)}</b></caption>'
    return f"<table>{caption}{''.join(line(index, row) for index, row in enumerate(rows))}</table>"
