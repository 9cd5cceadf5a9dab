"""The reader, the two commands and the report builder, on files made here."""

import h5py
import numpy as np
import pytest
from highz import ResultError, Results, plot, report, style
from highz.content import Comparison, Heading, Paper, Paragraph, Plot, Table, comparison_table

MARKUP = '<script>alert("x")</script> & $\\frac$'


def write(path, major=1, minor=0):
    with h5py.File(path, "w") as file:
        file.attrs.update(format_major=major, format_minor=minor, study=MARKUP)
        atom = file.create_group("atoms/Né")
        atom.attrs.update(Z=10, method="oep", converged=True)
        atom["cusp/F_s"] = 0.25
        atom["rho"] = np.arange(5000.0)
        atom["names"] = ["α", "b"]
        file.create_group("atoms/failed").attrs["converged"] = False
    return path


def test_datasets_and_attributes_read_alike(tmp_path):
    with Results(write(tmp_path / "a.h5", minor=99), write(tmp_path / "b.h5")) as results:
        first, second = results.groups("atoms")
        assert (first.name, second.name) == ("Né", "Né")
        assert (first.number("Z"), first.number("cusp/F_s"), first.text("method")) == (10, 0.25, "oep")
        assert first["rho"][-1] == 4999
        assert first.texts("names") == ["α", "b"]
        assert "cusp/F_s" in first and "Z" in first and "cusp/F_x" not in first and "none/F_x" not in first
        assert results.find("hydrogenic") is None


@pytest.mark.parametrize(
    ("path", "cause"), [("cusp/F_x", "is missing"), ("rho", "not a single value"), ("method", "not hold numbers")]
)
def test_a_wrong_request_names_the_file_and_the_path(tmp_path, path, cause):
    with Results(write(tmp_path / "a.h5")) as results, pytest.raises(ResultError, match=f"a.h5: /atoms/Né/.*{cause}"):
        results.groups("atoms")[0].number(path)


BAD_FILES = {
    "No such file": lambda path: None,
    "folder": lambda path: path.mkdir(),
    "empty": lambda path: path.touch(),
    "not an HDF5 file": lambda path: path.write_text("[[atoms]]"),
    "not a highz result": lambda path: h5py.File(path, "w").close(),
    "truncated": lambda path: path.write_bytes(write(path).read_bytes()[:9000]),
    "format version 2": lambda path: write(path, major=2),
}


@pytest.mark.parametrize("command", [plot, report])
@pytest.mark.parametrize("cause", BAD_FILES)
def test_a_bad_file_is_named_and_nothing_is_written(tmp_path, capsys, command, cause):
    BAD_FILES[cause](tmp_path / "bad.h5")
    assert command.main([str(write(tmp_path / "good.h5")), str(tmp_path / "bad.h5"), "-o", str(tmp_path / "out")]) == 2
    assert cause in capsys.readouterr().err.replace(str(tmp_path), "")
    assert not (tmp_path / "out").exists()


def test_an_output_that_is_no_folder_is_refused(tmp_path, capsys):
    path = write(tmp_path / "a.h5")
    assert report.main([str(path), "-o", str(path / "below")]) == 2
    assert "is not a folder" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("printed", "ours", "text", "agrees"),
    [
        ("0.2367", 0.23679, "0.236790", True),
        ("0.2367", 0.23681, "0.236810", False),
        ("-12", -12.9, "-12.90", True),
        ("1.6e-3", 1.75e-3, "1.750e-03", False),
        ("0.5", float("nan"), "nan", False),
    ],
)
def test_numbers_agree_within_the_last_printed_digit(printed, ours, text, agrees):
    comparison = Comparison("x", printed, ours)
    assert (comparison.ours_text, comparison.agrees) == (text, agrees)


def test_the_page_is_self_contained_and_keeps_text_as_text(tmp_path):
    def figures(_):
        figure, (axes,) = style.panels()
        axes.set_title(style.literal(MARKUP))
        yield Plot("name", MARKUP, figure)

    def blocks(_):
        yield from (Heading(MARKUP), Paragraph(MARKUP), Table(MARKUP, [MARKUP], [[MARKUP]]))
        yield comparison_table(MARKUP, [Comparison(MARKUP, "1.0", 2, note=MARKUP)])

    papers = [Paper(MARKUP, MARKUP, figures, blocks), Paper("Without data", "", lambda _: [], lambda _: [])]
    with Results(write(tmp_path / "a.h5")) as results:
        page = report.page(results, papers)
    assert "<script" not in page and "Without data" not in page
    assert page.count("&lt;script&gt;alert(&quot;x&quot;)") == 14
    assert page.count(" src=") == page.count(' src="data:image/png;base64,') == 1
    assert page.count('<td class="differs">') == 1
