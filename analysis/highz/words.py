"""Words and symbols for the keys of a result file. They suit figures and the report alike."""

from __future__ import annotations

import re
from collections.abc import Sequence

from highz.reader import Group
from highz.style import literal

_METHODS = {
    "oep": "exact exchange (OEP)",
    "kli": "exact exchange (KLI)",
    "hf": "Hartree–Fock",
    "bare": "no interaction",
    "lda-x": "exchange-only LDA",
    "lda_x+lda_c_pw": "LDA",
}
_FUNCTIONALS = {"exact": "Exact", "vw": "von Weizsäcker", "lp97": "Liu–Parr", "lda_x": "LDA exchange"}
_PARTS = {"x": " exchange", "c": " correlation", "xc": "", "k": ""}
_LIBXC = re.compile(r"(?:xc_)?(?:hyb_)?(?:lda|gga|mgga)_(?P<part>xc|x|c|k)_(?P<name>\w+)")
_SHORT = re.compile(r"(?P<name>[a-z][a-z\d,-]*?)(?:-(?P<part>[xc]))?")
_BUILT_IN_KINETIC = ("tf", "vw", "ge2", "ge4", "pc07", "lp97")
_MODELS = {
    "gaussian": "One-electron Gaussian",
    "pseudo-hooke": "Pseudo-Hooke atom",
    "hydrogenic-ion": "Ten hydrogenic electrons",
    "airy-gas": "Airy gas",
}
_PARAMETERS = {"Z": "Z", "rs": "r_s", "width": "L", "lambda": r"\lambda"}


def kind(functional: str) -> str | None:
    """One of k, x, c and xc, if the name tells it."""
    found = set()
    for term in _terms(functional):
        name = term.partition(":")[0]
        match = _LIBXC.fullmatch(name) or _SHORT.fullmatch(name)
        found.add("k" if name in _BUILT_IN_KINETIC else "x" if name == "lda_x" else match["part"] if match else None)
    return None if None in found else found.pop() if len(found) == 1 else "xc"


def _terms(functional: str) -> list[str]:
    """The plus of "1e+3" joins no terms."""
    return re.split(r"\+(?!\d)", functional)


def _term(term: str) -> str:
    name, *parameters = term.split(":")
    words = _FUNCTIONALS.get(name, name)
    if name not in _FUNCTIONALS and (match := _LIBXC.fullmatch(name) or _SHORT.fullmatch(name)):
        words = match["name"].upper().replace("_", "-") + _PARTS[match["part"] or "xc"]
        if match["part"] == "k" and match["name"] in _BUILT_IN_KINETIC:
            words += " of libxc"
    return f"{words} ({', '.join(parameters).replace('=', ' = ')})" if parameters else words


def functional(name: str) -> str:
    """Such as "gga_x_b88+gga_c_lyp", which is "B88 exchange + LYP correlation"."""
    return literal(" + ".join(map(_term, _terms(name))))


def method(name: str) -> str:
    """A method, or a series such as "lda-x_aufbau"."""
    plain = name.removesuffix("_aufbau")
    return (_METHODS.get(plain) or functional(plain)) + (", aufbau filling" if plain != name else "")


def listed(items: Sequence[str]) -> str:
    """As in a sentence."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def capitalized(text: str) -> str:
    return text[:1].upper() + text[1:]


def species(name: str) -> str:
    """An ion has its charge raised, and "Z2022" becomes an equation."""
    if match := re.fullmatch(r"([A-Z][a-z]?)(\d*[-+])", name):
        return f"{match[1]}$^{{{match[2]}}}$"
    return f"$Z = {name[1:]}$" if re.fullmatch(r"Z\d+", name) else literal(name)


def label(text: str) -> str:
    """An atom's label, such as "Ne_hf". The paper's method, oep, goes without saying."""
    name, _, solver = text.partition("_")
    return species(name) + (f", {method(solver)}" if solver not in ("", "oep") else "")


def configuration(shells: str) -> str:
    """With the occupations raised."""
    return re.sub(r"(?<=[a-z])(\d+(?:\.\d+)?)\b", r"$^{\1}$", literal(shells))


def system(group: Group) -> str:
    """An atom, a model or an imported wave function, with what sets it apart from others of its kind."""
    details = []
    if "model" in group:
        model = group.text("model")
        name = _MODELS.get(model) or literal(capitalized(model.replace("-", " ")))
        if model == "jellium-cluster":
            details.append(f"{group.number('electrons'):g} electrons")
        details += [f"${symbol}$ = {group.number(key):g}" for key, symbol in _PARAMETERS.items() if key in group]
    else:
        name = species(group.text("species")) if "species" in group else literal(group.name)
    if "orbital_free" in group:
        details.append(f"orbital-free {functional(group.text('orbital_free'))}")
    if "method" in group:
        details.append(method(group.text("method") + ("_aufbau" if "filling" in group else "")))
    elif "format" in group and group.text("format") == "slater":
        details.append("Slater-type orbitals")
    return ", ".join([name, *details])
