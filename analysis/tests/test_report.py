"""The rule, the typesetting, the words, and what the page opens with."""

import random
import re
from importlib import import_module
from xml.etree import ElementTree

import h5py
import pytest
from highz import Results, molecules, report, style, typeset, words
from highz.content import Cell, Comparison, Grade, Paper, Part, Reason, Table, Verdict, comparison_table
from highz.liu_parr import printed


@pytest.mark.parametrize(
    ("comparison", "grade", "size"),
    [
        (Comparison("rounded", "0.0139", 0.013851), Grade.AGREES, "-0.4 %"),
        (Comparison("cut off", "-0.0139", -0.013999), Grade.AGREES, "-0.7 %"),
        (Comparison("neither", "0.0139", 0.01384), Grade.CLOSE, "-0.4 %"),
        (Comparison("padded", "128.900", 128.904, digits=5), Grade.AGREES, "+0.003 %"),
        (Comparison("far", "0.0245", 0.03732), Grade.UNEXPLAINED, "+52 %"),
        (Comparison("very far", "-1.5e-6", -7.2e-5), Grade.UNEXPLAINED, "48.0 times as large"),
        (Comparison("energy", "129.749", 129.767, reference="128.546"), Grade.CLOSE, "+0.018 (1.5 %)"),
        (Comparison("small effect", "129.749", 129.767, reference="129.7"), Grade.UNEXPLAINED, "+0.018 (37 %)"),
        (Comparison("zero", "0.000", 0.002), Grade.UNEXPLAINED, "+0.002"),
        (Comparison("shown", "1.000", 1.5, reasons=[Reason("", 1.09)]), Grade.EXPLAINED, "+50 %"),
        (Comparison("half shown", "1.000", 1.5, reasons=[Reason("", 1.25)]), Grade.UNEXPLAINED, "+50 %"),
        (Comparison("nudged", "2.875", 2.8744, reasons=[Reason("", 2.8746)]), Grade.CLOSE, "-0.021 %"),
        (Comparison("none", "1.0", float("inf"), reasons=[Reason("", 1.0)]), Grade.UNEXPLAINED, "no value"),
    ],
    ids=lambda value: value.quantity if isinstance(value, Comparison) else "",
)
def test_the_rule(comparison, grade, size):
    assert (comparison.grade, comparison.size_text) == (grade, size)


def test_the_exact_energy_does_not_pass_for_a_functional():
    rows = [row for table in printed.TABLES for row in table.rows.values()]
    pairs = [(text, row[-1]) for row in rows for text in row[:-1] if text != row[-1]]
    assert sum(abs(float(exact) / float(text) - 1) < 2e-4 for text, exact in pairs) > 50
    pairs += [(text, row[0]) for row in molecules.TABLE_II.values() for text in row[1:]]
    # Where two printed numbers are one digit apart, they do not tell which is meant.
    distinct = [pair for pair in pairs if abs(float(pair[0]) - float(pair[1])) > 0.0015]
    assert {Comparison("", text, float(exact), reference=exact).grade for text, exact in distinct} == {
        Grade.UNEXPLAINED
    }


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"$F_s^\mathrm{W}$", "<math><msubsup><mi>F</mi><mi>s</mi><mtext>W</mtext></msubsup></math>"),
        (r"$\rho^{-1/3}$", "<math><msup><mi>ρ</mi><mrow><mn>−</mn><mn>1</mn><mn>/</mn><mn>3</mn></mrow></msup></math>"),
        ("$a < b$", "<math><mi>a</mi><mo>&lt;</mo><mi>b</mi></math>"),
        ("-1.5e-06", '<data value="-1.5e-06">−1.5×10<sup>−6</sup></data>'),
        ("6-311+G, cond-mat/0612430, 3e5f", "6-311+G, cond-mat/0612430, 3e5f"),
        ("$5 and $6", "$5 and $6"),
        (r"$\frac{$ <b>", r"$\frac{$ &lt;b&gt;"),
        (style.literal("$x$.h5"), "$x$.h5"),
    ],
)
def test_typesetting(text, expected):
    assert typeset.html(text) == expected


def test_any_text_gives_well_formed_markup_of_our_own_tags():
    generator = random.Random(1)
    pieces = [*"$$$$^_{}<>&\\\"' -+x1e.", r"\mathrm{", r"\rho", "<script>", "{" * 2000]
    ours = {"p", "span", "data", "sup", "math", "mi", "mn", "mo", "mtext", "mrow", "mspace", "msub", "msup", "msubsup"}
    for _ in range(3000):
        text = "".join(generator.choices(pieces, k=generator.randrange(12)))
        assert {each.tag for each in ElementTree.fromstring(f"<p>{typeset.html(text)}</p>").iter()} <= ours, text


@pytest.mark.parametrize(
    ("key", "expected", "kind"),
    [
        ("gga_x_b88+gga_c_lyp", "B88 exchange + LYP correlation", "xc"),
        ("pc07:a=0.6:b=1e+2", "PC07 (a = 0.6, b = 1e+2)", "k"),
        ("mgga_k_pc07", "PC07 of libxc", "k"),
        ("ll-tpss-c", "LL-TPSS correlation", "c"),
        ("lda_x", "LDA exchange", "x"),
        ("b88,lyp", "B88,LYP", None),
    ],
)
def test_words_for_functionals(key, expected, kind):
    assert (words.functional(key), words.kind(key)) == (expected, kind)


def write(path, commit="abc", tasks=()):
    """`tasks` has the path, status, message and libxc of each."""
    with h5py.File(path, "w") as file:
        file.attrs.update(format_major=1, version="0.2.0", commit=commit, libxc="5.2.3")
        for name, column in zip(("path", "status", "message", "libxc"), zip(*tasks, strict=True), strict=False):
            file[f"tasks/{name}"] = list(column)
        if tasks:
            file["tasks/version"], file["tasks/commit"] = ["0.2.0"] * len(tasks), [commit] * len(tasks)
    return path


def page_of(*paths, papers=()):
    with Results(*paths) as results:
        return report.page(results, papers)


def test_the_page_says_when_builds_are_mixed(tmp_path):
    same = write(tmp_path / "same.h5", tasks=[("atoms/H", "done", "", "5.2.3")])
    assert "mix builds" not in page_of(same, same)
    other = write(tmp_path / "other.h5", "<def>", [("atoms/H", "done", "", "5.2.3")])
    assert re.search("mix builds.*commit abc.*commit &lt;def&gt;", page_of(same, other))
    within = write(tmp_path / "within.h5", tasks=[("atoms/H", "done", "", "5.2.3"), ("atoms/He", "done", "", "7.0.0")])
    assert re.search(r"mix builds.*libxc 5.2.3\): 1 task.*libxc 7.0.0\): 1 task", page_of(within))


def test_the_page_names_failed_tasks(tmp_path):
    page = page_of(write(tmp_path / "a.h5", tasks=[("atoms/He-", "failed", "not <bound>", "5.2.3")]))
    assert "atoms/He-: not &lt;bound&gt;" in page


def test_the_verdict_comes_first_and_counts_each_number_once(tmp_path):
    agrees, differs = Comparison("a", "1.0", 1.0), Comparison("b", "1.0", 2.0)
    explained = Comparison("c", "1.0", 2.0, reasons=[Reason("A guess.", 1.9), Reason("The cause.", 1.0)])
    blocks = [
        comparison_table("Long", [agrees] * 13),
        Table("Short", ["", "", ""], [[differs, explained, Cell("marked", True)]]),
        Table("Again", [""], [[differs]], counted=False),
    ]
    verdict = Verdict([Part("this part", True), Part("that part", False)], "whole.toml", ["A finding."])
    paper = Paper("Title", "", lambda _: [], lambda _: blocks, lambda _: verdict)
    opening, _, details = page_of(write(tmp_path / "a.h5"), papers=[paper]).partition("<h2>The rule")
    assert (
        re.findall(r"<b>(\d+)</b> ([a-z ]+)", opening)
        == [("13", "agree"), ("1", "known reason"), ("1", "unexplained")] * 2
    )
    assert re.search("again:</b> this part.*A finding.*these files:</b> that part.*whole.toml", opening, re.DOTALL)
    assert "<details><summary>Long" in details and "<details open><summary>Short" in details
    assert "The cause." in details and "A guess." not in details


NAMES_OF_RELEASE_0_1 = {
    "command": "parser write run",
    "content": "Plot Heading Paragraph Cell Table Comparison comparison_table Block Paper",
    "liu_parr": "PAPER",
    "liu_parr.figures": "enhanced_atoms peaks figures",
    "liu_parr.printed": "COEFFICIENTS CUBICS NOT_GROUND_STATE NOT_SPHERICAL Column Table TABLES",
    "liu_parr.tables": "ENERGY_TOLERANCE MAD_TOLERANCE energies_agree report",
    "molecules": "TABLE_II TABLE_II_MAE TOLERANCE report figures PAPER",
    "near_nucleus": "PAPER",
    "near_nucleus.figures": "HE NE AR KR XE RN figures",
    "near_nucleus.limit_figures": "figures",
    "near_nucleus.limit_tables": "report",
    "near_nucleus.series": "SYMBOLS Series noble_series extrapolation all_extrapolations expansion analytic_limit",
    "near_nucleus.tables": "report",
    "orbitals": "BASIS FUNCTIONAL Nuclei System SYSTEMS molden_file main",
    "papers": "PAPERS",
    "pc07": "PAPER",
    "pc07.figures": "figures",
    "pc07.model_figures": "kinetic_figures",
    "pc07.systems": "NAMES SODIUM_PAIR matches models atom energy",
    "pc07.tables": "TABLE_I CAPTIONS XC_ENERGIES LL_TPSS_ERRORS report",
    "plot": "main",
    "reader": "Array FORMAT_MAJOR ResultError Group Results",
    "report": "page main",
    "style": "BLACK ORANGE SKY GREEN BLUE RED PURPLE GREY COLOURS DASHES MARKERS applied panels curve points literal",
}


@pytest.mark.parametrize("module", NAMES_OF_RELEASE_0_1)
def test_the_names_of_release_0_1_remain(module):
    assert set(NAMES_OF_RELEASE_0_1[module].split()) <= set(dir(import_module(f"highz.{module}")))
