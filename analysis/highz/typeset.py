r"""Text as HTML. Mathematics between dollar signs becomes MathML, which browsers set without scripts or a network.

The TeX is that of the figures' labels: letters, numbers, operators, ^, _, braces, \mathrm and the commands below.
Anything else between dollar signs stays text.
"""

from __future__ import annotations

import re
from collections import deque
from html import escape

_LETTERS = {"alpha": "α", "beta": "β", "zeta": "ζ", "lambda": "λ", "mu": "μ", "pi": "π", "rho": "ρ", "tau": "τ"}
_COMMANDS = {rf"\{name}": f"<mi>{letter}</mi>" for name, letter in _LETTERS.items()} | {
    r"\infty": "<mn>∞</mn>",
    r"\nabla": "<mn>∇</mn>",
    r"\langle": "<mn>⟨</mn>",
    r"\rangle": "<mn>⟩</mn>",
    r"\int": '<mo stretchy="false">∫</mo>',
    r"\to": "<mo>→</mo>",
    r"\leq": "<mo>≤</mo>",
    r"\ln": '<mo lspace="0.17em" rspace="0.17em">ln</mo>',
    r"\,": '<mspace width="0.17em"></mspace>',
}
_OPERATORS = {"-": "−", "+": "+", "=": "=", "<": "&lt;", ">": "&gt;", ",": ","}
_TOKEN = re.compile(r"\\mathrm\{[^{}]*\}|\\[a-zA-Z]+|\\.|\d+(?:\.\d+)?|\S")
# As in Pandoc, so that "$5 and $6" is no formula.
_FORMULA = re.compile(r"(?<!\\)\$(?!\s)([^$]+)(?<![\s\\])\$(?!\d)")
_FORMULA_LIMIT = 300
"""Characters. It bounds the depth of the recursion, whatever the text."""
_NUMBER = re.compile(r"(?<![\w.)\-+=/])([-+]?)(\d+(?:\.\d+)?)(?:e([-+]?\d+))?(?![\w-]|\.\w)")
_TIED = re.compile(r" (?=%)|^ (?==)|(?<=^ =) |(?<=Eq\.) |(?<=Fig\.) ")
"""Spaces where a line must not break."""
_EQUATED = re.compile("<math>(?:(?!</math>).)*</math>\N{NO-BREAK SPACE}=")
"""A line may break after a formula even before such a space."""


def _atom(tokens: deque[str]) -> str:
    token = tokens.popleft()
    if token == "{":
        inner = _row(tokens)
        tokens.popleft()
        return f"<mrow>{inner}</mrow>"
    if token.startswith(r"\mathrm{"):
        return f"<mtext>{escape(token[8:-1])}</mtext>"
    if token.startswith("\\") or token in "^_}":
        return _COMMANDS[token]
    if token in _OPERATORS:
        return f"<mo>{_OPERATORS[token]}</mo>"
    return f"<mi>{token}</mi>" if token.isalpha() else f"<mn>{escape(token)}</mn>"


def _row(tokens: deque[str]) -> str:
    """Up to the closing brace or the end."""
    parts: list[str] = []
    while tokens and tokens[0] != "}":
        is_sign = tokens[0] in "+-" and (not parts or parts[-1].startswith("<mo"))
        base = "<mrow></mrow>" if tokens[0] in "^_" else _atom(tokens)
        if is_sign:
            base = base.replace("mo>", "mn>")
        scripts = {}
        while tokens and tokens[0] in "^_":
            place = tokens.popleft()
            scripts[place] = _atom(tokens)
        tag = "m" + "sub" * ("_" in scripts) + "sup" * ("^" in scripts)
        parts.append(f"<{tag}>{base}{scripts.get('_', '')}{scripts.get('^', '')}</{tag}>" if scripts else base)
    return "".join(parts)


def _mathml(formula: str) -> str | None:
    if len(formula) > _FORMULA_LIMIT:
        return None
    tokens = deque(_TOKEN.findall(formula))
    try:
        row = _row(tokens)
    except (KeyError, IndexError):
        return None
    return None if tokens else f"<math>{row}</math>"


def _number(match: re.Match[str]) -> str:
    sign, digits, exponent = match.groups()
    if sign != "-" and exponent is None:
        return match[0]
    power = "" if exponent is None else f"×10<sup>{int(exponent)}</sup>"
    return f'<data value="{match[0]}">{(sign + digits + power).replace("-", "−")}</data>'


def _prose(text: str) -> str:
    return _TIED.sub("\N{NO-BREAK SPACE}", _NUMBER.sub(_number, escape(text.replace(r"\$", "$"))))


def html(text: str) -> str:
    """Escaped, with its formulas, minus signs and powers of ten typeset."""
    pieces = _FORMULA.split(text)
    marked_up = "".join(
        (_mathml(piece) or _prose(f"${piece}$")) if index % 2 else _prose(piece) for index, piece in enumerate(pieces)
    )
    return _EQUATED.sub(r'<span class="tied">\g<0></span>', marked_up)


def plain(text: str) -> str:
    """The characters that a reader sees, for the description of an image or an estimate of the width."""

    def characters(match: re.Match[str]) -> str:
        formula = _mathml(match[1])
        return match[0] if formula is None else re.sub("<[^>]*>", "", formula).replace("&lt;", "<").replace("&gt;", ">")

    return _FORMULA.sub(characters, text).replace(r"\$", "$")
