"""The page of the paper as a whole LaTeX document, which pdfLaTeX compiles."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from tropigui.analysis.maths.page import Display, Page, Section
from tropigui.analysis.maths.statements import Line, Statement
from tropigui.formats.matrix.write import LATEX_ESCAPES, Notation, latex_number, one_line

_CYRILLIC = re.compile("[А-яЁёЂ-Ќђ-ќЎўЏџҐґ]+(?:[ ,.:;-]+[А-яЁёЂ-Ќђ-ќЎўЏџҐґ]+)*")
_SIGNS = LATEX_ESCAPES | {
    "θ": r"$\theta$",
    "−": "$-$",
    "ᵀ": r"$^{\top}$",
    "·": r"$\cdot$",
    "№": r"\textnumero{}",
    "\N{NARROW NO-BREAK SPACE}": r"\,",
}
_PRINTABLE = "ŁłĐđıŒœ“”„‘’–—…€"
_PREAMBLE = r"""\documentclass{article}
\usepackage[ENCODINGS]{fontenc}
\usepackage[a4paper,margin=2cm]{geometry}
\usepackage{amsmath,graphicx}
\setlength{\parindent}{0pt}
\setlength{\parskip}{8pt}
\setlength{\lineskip}{6pt}
\setlength{\lineskiplimit}{3pt}
\newcommand{\fitted}[1]{\sbox0{$#1$}%
  \ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi}
\DeclareRobustCommand{\cyr}[1]{{\fontencoding{T2A}\selectfont #1}}
\begin{document}
\raggedright
"""


def as_document(page: Page) -> str:
    notation = Notation(page.units)
    names = "; ".join(f"{k}:~{_text(name)}" for k, name in enumerate(page.names, 1))
    parts = [rf"{{\Large {_text(page.title)}\par}}"] if page.title else []
    parts += [_text(page.subtitle), names]
    for section in page.sections:
        parts += _section(section, notation)
    body = "\n\n".join(parts)
    encodings = "T2A,T1" if _CYRILLIC.search(body) else "T1"
    return _PREAMBLE.replace("ENCODINGS", encodings) + body + "\n\\end{document}\n"


def _section(section: Section, notation: Notation) -> Iterator[str]:
    title, formula = section.heading
    yield rf"\section{{{_text(title)}}}"
    if formula:
        yield f"${formula}$"
    if section.displays:
        yield "\\hspace{2em}\n".join(_display(each, notation) for each in section.displays)
    yield from (_line(line, notation) for line in section.lines)
    if section.note:
        yield _text(section.note)


def _display(display: Display, notation: Notation) -> str:
    rows = (
        " & ".join(latex_number(notation, x, display.is_upper) for x in row)
        for row in display.values.tolist()
    )
    array = rf"\begin{{array}}{{{'r' * display.values.shape[1]}}}"
    cells = " \\\\[2pt]\n  ".join(rows)
    return f"\\fitted{{{display.formula} = \\left({array}\n  {cells}\n\\end{{array}}\\right)}}"


def _line(line: Line, notation: Notation) -> str:
    parts = [rf"\mbox{{${_statement(each, notation)}$}}" for each in line.statements]
    text = (rf"${line.label}$:\quad " if line.label else "") + ",\\quad\n".join(parts)
    first = line.statements[0]
    return rf"{text}\quad {_text(first.meaning)}." if len(parts) == 1 and not line.label else text


def _statement(statement: Statement, notation: Notation) -> str:
    value = f" = {latex_number(notation, statement.term.value)}" if statement.term else ""
    text = f"{statement.formula}{value} {statement.after}".rstrip()
    return rf"\boxed{{{text}}}" if statement.tone == "theta" else text


def _text(text: str) -> str:
    """Escape a text. A character that pdfLaTeX has no font for is spelt as its code point."""
    escaped = "".join(
        _SIGNS.get(c) or _letter(c) for c in unicodedata.normalize("NFC", one_line(text))
    )
    return _CYRILLIC.sub(lambda run: rf"\cyr{{{run[0]}}}", escaped)


def _letter(c: str) -> str:
    is_accented = c < "ƀ" and unicodedata.normalize("NFD", c)[0].isascii()
    is_known = c <= "ÿ" or is_accented or c in _PRINTABLE or _CYRILLIC.match(c)
    return c if is_known else f"[U+{ord(c):04X}]"
