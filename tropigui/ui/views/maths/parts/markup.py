"""The page's formulas, which are written in a small part of LaTeX, as Qt's rich text."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import count

from tropigui.analysis.maths.page import Heading
from tropigui.analysis.maths.statements import Line, Statement
from tropigui.formats.matrix.write import Notation, shown_number
from tropigui.ui import theme

_TOKEN = re.compile(r"\\mathrm\{\w+\}|\\[a-z]+|\\.|[\^_]\{|.")
_BREAKING = re.compile("(?<!<)/|[()‖∞−]")
"""Signs beside which Qt would break a line."""
_SIGNS = {
    r"\theta": "θ",
    r"\lambda": "λ",
    r"\oplus": "⊕",
    r"\bigoplus": "<big>⊕</big>",
    r"\le": "≤",
    r"\top": "T",
    r"\cdots": "…",
    r"\min": "min",
    r"\|": "‖",
    r"\,": "<small>&nbsp;</small>",
    r"\quad": "&nbsp; ",
    " ": "&nbsp;",
    "-": "−",
}
_SPACE = "&nbsp;&nbsp;&nbsp; "


@lru_cache(1024)
def formula_html(formula: str) -> str:
    parts, closing = [], []
    for token in _TOKEN.findall(formula.replace("^{*}", "*")):
        if token in ("^{", "_{"):
            tag = "sup" if token == "^{" else "sub"
            parts.append(f"<{tag}>")
            closing.append(f"</{tag}>")
        elif token == "}":
            parts.append(closing.pop())
        elif token.startswith(r"\mathrm"):
            parts.append(token.removeprefix(r"\mathrm{").removesuffix("}"))
        elif token.isalpha():
            parts.append(f"<i>{token}</i>")
        else:
            parts.append(
                _SIGNS[token] if token[0] == "\\" else _SIGNS.get(token, html.escape(token))
            )
    return "".join(parts)


def words_html(text: str, colors: theme.Colors) -> str:
    """Write a remark beside formulas, in the font of ordinary text."""
    family = html.escape(theme.font(theme.Type.BODY).family())
    style = f"color: {colors.quiet.name()}; font-family: '{family}'"
    return f'<small style="{style}">{html.escape(text)}</small>'


def heading_html(number: int | None, heading: Heading, colors: theme.Colors) -> str:
    title = f"{number} · {heading.title}" if number else heading.title
    return f"<b>{words_html(title, colors)}</b>{_SPACE}{formula_html(heading.formula)}"


def lines_html(lines: list[Line], notation: Notation, colors: theme.Colors) -> str:
    """Write each line as a paragraph. Each statement is a link, to its number among them all."""
    numbers = count()
    return "".join(
        f'<p style="margin: 3px 0">{_SPACE.join(_parts(line, numbers, notation, colors))}</p>'
        for line in lines
    )


def _parts(
    line: Line, numbers: Iterator[int], notation: Notation, colors: theme.Colors
) -> Iterator[str]:
    if line.label:
        yield f"{formula_html(line.label)}:"
    for statement in line.statements:
        style = _style(statement, bool(line.label), colors)
        yield f'<a href="{next(numbers)}" style="{style}">{_equation(statement, notation)}</a>'
    if len(line.statements) == 1 and not line.label:
        yield words_html(line.statements[0].meaning, colors)


def _equation(statement: Statement, notation: Notation) -> str:
    value = f" = {shown_number(notation, statement.term.value)}" if statement.term else ""
    text = formula_html(f"{statement.formula}{value} {statement.after}".rstrip())
    return _BREAKING.sub("\N{WORD JOINER}\\g<0>\N{WORD JOINER}", text)


def _style(statement: Statement, is_summand: bool, colors: theme.Colors) -> str:
    is_empty = is_summand and statement.term and statement.term.value == float("-inf")
    ink = getattr(colors, statement.tone or ("quiet" if is_empty else "text"))
    style = f"text-decoration: none; color: {ink.name()}"
    if not (is_summand and statement.tone):
        return style
    return f"{style}; font-weight: bold; background: {theme.blend(ink, colors.canvas, 0.14).name()}"
