"""highz-report: one self-contained HTML page, with a verdict on each paper and then its tables and figures."""

from __future__ import annotations

import base64
import io
import sys
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from importlib.resources import files

from highz import agreement, command, html_table, sheets, sources, typeset
from highz.content import Block, Grade, Heading, Paper, Paragraph, Plot, Verdict, counts
from highz.papers import PAPERS
from highz.reader import Results

_TITLE = "highz: the papers’ numbers beside ours"


@dataclass(frozen=True)
class _Section:
    """A paper as HTML, with what its verdict needs."""

    anchor: str
    paper: Paper
    verdict: Verdict | None
    counts: Counter[Grade]
    blocks: list[str]
    figures: dict[str, str]
    finding: str

    @property
    def covered(self) -> list[str]:
        return [part.text for part in self.verdict.parts if part.covered] if self.verdict else []

    @property
    def has_details(self) -> bool:
        return any(self.blocks) or bool(self.figures)


def _block(block: Block) -> str:
    if isinstance(block, Heading):
        return f"<h3>{typeset.html(block.text)}</h3>"
    if isinstance(block, Paragraph):
        return f"<p>{typeset.html(block.text)}</p>"
    return html_table.html(block)


def _figure(plot: Plot) -> str:
    image = io.BytesIO()
    plot.figure.savefig(image, format="png", dpi=160)
    source = "data:image/png;base64," + base64.b64encode(image.getvalue()).decode("ascii")
    wide = ' class="wide"' if plot.figure.get_figwidth() > 7 else ""
    return (
        f'<figure{wide}><img alt="{escape(typeset.plain(plot.caption))}" src="{source}">'
        f"<figcaption>{typeset.html(plot.caption)}</figcaption></figure>"
    )


def _section(anchor: str, paper: Paper, results: Results) -> _Section:
    blocks = list(paper.report(results))
    figures = {plot.name: _figure(plot) for plot in paper.figures(results)}
    verdict = paper.verdict(results) if paper.verdict else None
    html = [_block(block) for block in blocks]
    return _Section(anchor, paper, verdict, counts(blocks), html, figures, paper.finding(results))


def _bar(tally: Counter[Grade]) -> str:
    shares = (f'<span class="{html_table.CLASSES[g]}" style="flex: {tally[g]}"></span>' for g in Grade if tally[g])
    return f'<div class="bar">{"".join(shares)}</div>'


def _glance(section: _Section) -> str:
    """A paper's line at the top of the page."""
    title = typeset.html(section.paper.title)
    link = f'<a href="#{section.anchor}{"-verdict" if section.covered else ""}">{title}</a>'
    if section.verdict is None:
        finding = f'<span class="note">{typeset.html(section.finding)}</span>' if section.finding else ""
        return f"<li>{link}{finding}</li>" if section.has_details else ""
    if not section.covered:
        state = f"Not covered by these files. Run <code>{escape(section.verdict.study)}</code>."
        return f'<li><span>{link if section.has_details else title}</span><span class="note">{state}</span></li>'
    total = section.counts.total()
    extent = f"{total} printed number{'s' * (total != 1)}"
    if not all(part.covered for part in section.verdict.parts):
        extent += "; these files cover only a part of the paper"
    return (
        f'<li><span>{link}<br><span class="note">{extent}</span></span>'
        f"<div>{_bar(section.counts)}{html_table.tally(section.counts)}</div></li>"
    )


def _verdict(section: _Section) -> str:
    verdict = section.verdict
    if verdict is None or not section.covered:
        return ""
    missing = "; ".join(part.text for part in verdict.parts if not part.covered)
    remedy = f". <code>{escape(verdict.study)}</code> covers the whole." if missing else ""
    findings = "".join(f"<li>{typeset.html(finding)}</li>" for finding in verdict.findings)
    figure = section.figures.get(verdict.figure) or next(iter(section.figures.values()), "")
    return (
        f'<section class="verdict" id="{section.anchor}-verdict"><h2>{typeset.html(section.paper.title)}</h2>\n'
        f'<p class="note">{escape(section.paper.citation)}</p>\n'
        f'<div class="columns"><div><p>{html_table.tally(section.counts)}</p>\n'
        f"<p><b>Computed again:</b> {typeset.html('; '.join(section.covered))}.</p>\n<ul>{findings}</ul>\n"
        f"<p><b>Not covered by these files:</b> {typeset.html(missing) or 'nothing.'}{remedy}</p>\n"
        f'<p><a href="#{section.anchor}">All tables and figures</a></p></div>\n{figure}</div></section>'
    )


def _details(section: _Section) -> str:
    if not section.has_details:
        return ""
    parts = [f"<h2>{typeset.html(section.paper.title)}{', in detail' * bool(section.covered)}</h2>"]
    if not section.covered:
        parts.append(f'<p class="note">{escape(section.paper.citation)}</p>')
    parts += section.blocks
    if section.figures:
        # The verdict has shown one of them already.
        state = "" if section.covered else " open"
        parts += [f"<h3>Figures</h3><details{state}><summary>All figures ({len(section.figures)})</summary>"]
        parts += ['<div class="figures">', *section.figures.values(), "</div></details>"]
    return f'<section id="{section.anchor}">\n' + "\n".join(parts) + "\n</section>"


def _rule() -> str:
    grades = "".join(
        f'<li><span class="count {html_table.CLASSES[grade]}">{grade.value}</span> {typeset.html(text)}</li>'
        for grade, text in agreement.RULE.items()
    )
    return (
        '<section id="rule"><h2>The rule</h2>\n<p>A printed number gets the first of these grades that applies.</p>\n'
        f"<ol>{grades}</ol>\n<p>{agreement.EFFECT}</p></section>"
    )


def page(results: Results, papers: Sequence[Paper]) -> str:
    sections = [_section(f"part{index}", paper, results) for index, paper in enumerate(papers)]
    is_graded = any(section.counts for section in sections)
    lead = (
        'The numbers that the papers print are computed again and judged by <a href="#rule">one rule</a>.'
        if is_graded
        else "These files hold no number that one of the papers prints."
    )
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{_TITLE}</title>",
        f"<style>\n{files('highz').joinpath('report.css').read_text(encoding='utf-8')}</style>\n</head>\n<body>",
        f"<h1>{_TITLE}</h1>\n<p>{lead} All units are Hartree atomic units.</p>",
        *sources.notices(results),
        f'<nav><ul class="glance">{"".join(map(_glance, sections))}</ul></nav>',
        *map(_verdict, sections),
        _rule() if is_graded else "",
        *map(_details, sections),
        f"<section>\n{sources.listing(results)}\n</section>\n</body>\n</html>\n",
    ]
    return "\n".join(filter(None, parts))


def main(argv: Sequence[str] | None = None) -> int:
    parser = command.parser("highz-report", "Write DIR/report.html: the papers' numbers beside ours, and the figures.")
    sheets.add_option(parser, "show the sheet of this system")
    arguments = parser.parse_args(argv)
    papers = [sheets.section(arguments.system) if paper is sheets.PAPER else paper for paper in PAPERS]

    def report(results: Results) -> None:
        command.write(arguments.output / "report.html", page(results, papers).encode("utf-8", errors="replace"))

    return command.run(parser.prog, arguments.files, arguments.output, report)


if __name__ == "__main__":
    sys.exit(main())
