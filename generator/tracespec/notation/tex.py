"""The LaTeX of symbols, numbers, units and words."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from ..model.core import Variable

_GREEK = re.compile(
    "alpha|beta|epsilon|zeta|eta|iota|kappa|mu|nu|rho|tau|chi"
    "|[gG]amma|[dD]elta|[tT]heta|[lL]ambda|[xX]i|[pP]i|[sS]igma|[uU]psilon|[pP]hi|[pP]si|[oO]mega"
)
_ACCENTS = ("hat", "bar", "dot", "ddot", "tilde", "vec")
_SPECIAL = {
    **{each: rf"\{each} " for each in "#$%&_{}"},
    **{"\\": r"\backslash ", "^": r"\wedge ", "~": r"\sim ", "`": "{}'"},
    **{"<": r"\lt ", ">": r"\gt ", "|": r"\vert "},
}
_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*\}"
_SCRIPT = rf"(?:\\[a-zA-Z]+(?:{_GROUP})?|{_GROUP}|[^{{}}])"
_LINK = re.compile(rf"\\href\{{\w*\}}({_GROUP})")


def words(text: str) -> str:
    """Any text, as text."""
    pieces = re.split(f"([{re.escape(''.join(_SPECIAL))}])", re.sub(r"\s", " ", text))
    return "".join(_SPECIAL.get(piece, rf"\text{{{piece}}}") for piece in pieces if piece)


def spelled(name: str) -> str:
    """`q_hat_tol` is q with a hat and the subscript tol. A word is upright."""
    first, *rest = [part for part in name.split("_") if part] or ["x"]
    if numbered := re.fullmatch(r"(\D)(\d+)", first):
        first, rest = numbered[1], [numbered[2], *rest]
    base = _word(first)
    while rest and rest[0] in _ACCENTS:
        base = rf"\{rest.pop(0)}{{{base}}}"
    return f"{base}_{{{','.join(map(_word, rest))}}}" if rest else base


def _word(word: str) -> str:
    if _GREEK.fullmatch(word):
        return "\\" + word
    return word if len(word) == 1 or word.isdigit() else rf"\mathrm{{{word}}}"


def symbol(variable: Variable, indices: Sequence[str] = ()) -> str:
    """A variable's symbol. Indices join its own subscript."""
    key = variable.name.rpartition(".")[2]
    phrase = re.fullmatch(r"[a-z]{4,}(_[a-z]+)+", key) and not _GREEK.fullmatch(key.split("_")[0])
    own = variable.latex or (words(key.replace("_", " ")) if phrase else spelled(key))
    if not indices:
        return own
    if parts := re.fullmatch(rf"([^_]+)_({_SCRIPT})((?:\^{_SCRIPT})?)", own):
        below = parts[2][1:-1] if parts[2].startswith("{") else parts[2]
        return f"{parts[1]}_{{{','.join([below, *indices])}}}{parts[3]}"
    return (f"{{{own}}}" if "_" in own else own) + f"_{{{','.join(indices)}}}"


def is_word(variable: Variable) -> bool:
    """Whether its symbol has several letters, so that it would run into a factor beside it."""
    return bool(re.match(r"\\(mathrm|text)\{\w\w", symbol(variable)))


def number(value: float) -> str:
    """In full, with a power of ten where that is shorter to read."""
    exact = Decimal(repr(value)).normalize()
    power, figures = exact.adjusted(), len(exact.as_tuple().digits)
    if not exact or -4 < power < 6 or 0 < power < figures:
        return f"{exact + 0:f}"
    factor = f"{exact.scaleb(-power):f}"
    return {"1": "", "-1": "-"}.get(factor, rf"{factor} \times ") + f"10^{{{power}}}"


def unit(text: str) -> str:
    """`kN*m/m^2`, upright and with its powers raised."""
    spaced = re.sub(r"(?<=\w) +(?=[^\W\d])", "*", text.replace("**", "^"))
    tokens = re.findall(r"\^ *(?:\([^()]*\)|-?[\d.]+)|\w+|\S", spaced)
    return "".join(
        f"^{{{each.strip('^ ()')}}}"
        if each[0] == "^"
        else {"*": r"\,", "/": "{/}"}.get(each) or words(each)
        for each in tokens
    )


def measure(value: float, of: str) -> str:
    """A number with its unit."""
    if of in ("deg", "degree"):
        return number(value) + words("°")
    return rf"{number(value)}\,{unit(of)}" if of else number(value)


def bracketed(tex: str, *, grouping: bool = False) -> str:
    """Brackets that only group are square if they hold round ones."""
    opening, closing = "[]" if grouping and "(" in tex else "()"
    if re.search(r"\\(frac|sum|prod|int|begin|left|underset|sqrt)", tex):
        return rf"\left{opening}{tex}\right{closing}"
    return opening + tex + closing


def cases(rows: Iterable[tuple[str, str]]) -> str:
    """Values, each with its condition. One without is for all other cases."""
    lines = (f"{value} & {words('if ' if when else 'otherwise')}{when}" for value, when in rows)
    return r"\begin{cases} " + r" \\ ".join(lines) + r" \end{cases}"


def unlinked(tex: str) -> str:
    """Without the marks that a linked `Latex` put in."""
    while (plain := _LINK.sub(lambda link: link[1][1:-1], tex)) != tex:
        tex = plain
    return tex


def takes_exponent(tex: str) -> bool:
    """Whether a symbol, or what stands for one, can be raised without brackets."""
    return not re.search(r"[\^'°]|^-|\\,", re.sub(rf"_{_GROUP}", "", unlinked(tex)))


def width(tex: str) -> float:
    """Roughly, in characters. Of a fraction, the longer side counts."""
    tex = re.sub(r"\\(left|right|mathrm|text|hat|,)", "", unlinked(tex))
    tex = re.sub(r"\\(sin|cos|tan|max|min|qquad|sum)", "xxx", tex)
    tex = re.sub(rf"\\frac({_GROUP})({_GROUP})", lambda f: max(f.groups(), key=width), tex)
    tex = re.sub(rf"[_^]({_GROUP})", lambda script: "x" * int(width(script[1]) * 0.5 + 0.5), tex)
    tex = re.sub(r"\\[a-zA-Z]+", "x", tex)
    return len(re.sub(r"[{}\s']", "", tex)) + len(re.findall(r" [-+=] ", tex))
