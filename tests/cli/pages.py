"""What the figures and the report of every study must satisfy."""

import re
from html import unescape

import browser
import pytest
from highz import typeset
from highz.content import Table
from matplotlib.colors import to_hex

needs_browser = pytest.mark.skipif(
    browser.PROGRAM is None, reason="no Chromium; 'scripts/dependencies.sh browser' installs it"
)

# Everything that sticks out of the window, or out of its own box, once all tables are unfolded.
CUT_OFF = """
document.querySelectorAll("details").forEach(each => each.open = true);
[...document.querySelectorAll(".table, table, td, th, img, p, li, summary, pre")]
    .filter(each => each.scrollWidth > each.clientWidth + 1
                    || each.getBoundingClientRect().right > document.documentElement.clientWidth + 1)
    .map(each => each.tagName + " " + each.textContent.slice(0, 60))
"""
BROKEN_IMAGES = "[...document.images].filter(each => !each.naturalWidth).length"
HEIGHT = "document.documentElement.scrollHeight"


def assert_fits_the_browser(page, folder):
    path = folder / "shown.html"
    path.write_text(page, encoding="utf-8")
    with browser.started(folder / "profile") as chromium:
        for width in (1280, 390):
            requests = chromium.open(path, width)
            assert [each for each in requests if not each.startswith("data:")] == [path.resolve().as_uri()]
            assert chromium.evaluate("innerWidth") == width
            folded = chromium.evaluate(HEIGHT)
            assert chromium.evaluate(CUT_OFF) == [], width
            assert chromium.evaluate(BROKEN_IMAGES) == 0
            assert chromium.evaluate(HEIGHT) > folded


def visible_text(page):
    """Without the study files at the end, which are quoted as they are."""
    body = page.partition("<body>")[2].partition("<h2>Result files")[0]
    return unescape(re.sub(r"<[^>]*>", "", re.sub(r"<code>.*?</code>|<td", " <td", body))).replace("\xa0", " ")


def assert_is_typeset(page):
    """No TeX is left, and no key stands for a word but as the name, in brackets, to give to highz."""
    assert re.findall(r"\S*[$^_\\]\S*", re.sub(r"\(\w+\)", "", visible_text(page))) == []
    assert "<msub>" in page


def assert_titles_and_colours(plots):
    """Each figure has a title, and a label has the same colour wherever it stands."""
    colours = {}
    for plot in plots:
        assert any(text.get_text() for text in plot.figure.texts), plot.name
        for line in (line for axes in plot.figure.axes for line in axes.lines if line.get_label()[0] != "_"):
            label = (
                re.split("[:,] ", line.get_label())[0].lower() if "Eq." not in line.get_label() else line.get_label()
            )
            colour = to_hex(line.get_color())
            assert colours.setdefault(label, colour) == colour, (plot.name, label)


def comparisons(paper, results):
    """The counted ones, by their quantity as a reader sees it."""
    tables = [block for block in paper.report(results) if isinstance(block, Table) and block.counted]
    return [(typeset.plain(each.quantity), each) for table in tables for each in table.comparisons]
