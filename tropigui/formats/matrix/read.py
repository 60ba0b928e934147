"""Reading a pasted matrix, whether it is a table, NumPy source or print-out, MATLAB or LaTeX."""

from __future__ import annotations

import csv
import io
import re
from functools import cache

import numpy as np

from tropigui.formats.matrix.write import LATEX_ESCAPES, VECTORS, Matrix, Notation
from tropigui.formats.tables.notation.cells import undefused
from tropigui.plan.blanks import trimmed
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.errors import PlanError, at_place
from tropigui.support.limits import MAX_MATRIX_TASKS
from tropigui.support.translation import tr, tr_n

_Cells = list[list[str]]

_CORNER = re.compile(rf"[CG]|C\^?\*|C\^\{{?\d+\}}?|{VECTORS}")
_ENVIRONMENT = re.compile(r"\\(?:begin|end)\{(?:array|tabular|[a-zA-Z]*matrix)\*?\}")
_LAYOUT = re.compile(r"^\s*(?:\[\w\])?(?:\{(?:[lcr|\s]|[*@p]\{[^{}]*\}(?:\{[lcr|]*\})?)+\})?")
_DECORATION = re.compile(r"\\(?:hline|(?:top|mid|bottom)rule|[hv]?phantom\{[^{}]*\}|[,;:! ])|[$~]")
_ROW_END = re.compile(r"\\\\(?:\[[\d.-]+\w\w\])?|\\cr\b")
_TEXT = re.compile(r"\\(?:text|textrm|mathrm|mbox)\{(.*)\}")
_UNESCAPES = {escape: character for character, escape in LATEX_ESCAPES.items()}
_ESCAPE = re.compile("|".join(map(re.escape, _UNESCAPES)))
_SOURCE = re.compile(r"(?:^|[=(])[ \t]*\[", re.MULTILINE)
_FLOAT_CALL = re.compile(r"""float\(\s*['"]([^'"]*)['"]\s*\)""")
_INNER_LIST = re.compile(r"(?:(\w+)\s*=\s*[\w.]*\(?\s*)?\[([^\[\]]*)\]")


def read_matrix(text: str, notation: Notation, progress: Progress = unwatched) -> Matrix:
    """Read a pasted matrix, leaving out any names in its first row and column."""
    text = text.replace("\r\n", "\n").replace("\r", "\n").strip("\ufeff")
    is_table, is_flat = _CORNER.fullmatch(text.split("\t", 1)[0]), False
    # A name may look like the other notation, so the one that begins first is meant.
    latex, source = _ENVIRONMENT.search(text), _SOURCE.search(text)
    if source and not is_table and not (latex and latex.start() < source.start()):
        cells, is_flat = _source_cells(text)
    elif not is_table and (latex or ("&" in text and "\t" not in text)):
        cells = _latex_cells(text)
    else:
        cells, is_flat = _table_cells(text, notation.decimal_mark), "\t" not in text
    return _matrix_of(cells, notation, is_flat and len(cells) == 1, progress)


def _latex_cells(text: str) -> _Cells:
    parts = _ENVIRONMENT.split(re.sub(r"(?<!\\)%.*", "", text))
    if len(parts) > 3:
        raise _several_matrices()
    body = _LAYOUT.sub("", parts[1], 1) if len(parts) > 1 else parts[0]
    lines = _ROW_END.split(body) if _ROW_END.search(body) else body.strip().split("\n")
    rows = [[_latex_cell(cell) for cell in re.split(r"(?<!\\)&", line)] for line in lines]
    return rows[:-1] if rows[-1] == [""] else rows


def _latex_cell(cell: str) -> str:
    if match := _TEXT.search(cell):
        name = _ESCAPE.sub(lambda escape: _UNESCAPES[escape[0]], match[1])
        return (
            _DECORATION.sub("", cell[: match.start()]).strip() + name + cell[match.end() :].strip()
        )
    return _DECORATION.sub("", cell).replace("{,}", ".").replace("{-}", "-").strip()


def _source_cells(text: str) -> tuple[_Cells, bool]:
    """The cells, and whether they are a plain list. Lists with names are columns."""
    text = _FLOAT_CALL.sub(r"\1", re.sub(r"#.*", "", text))
    if "..." in text:
        raise PlanError(tr("the matrix was printed with “...” for a part of it"))
    if len(re.findall(r"\[\s*\[", text)) > 1:
        raise _several_matrices()
    lists = _INNER_LIST.findall(text)
    if text.count("[") != text.count("]") or not lists:
        raise PlanError(tr("the brackets do not match"))
    if text.count("[") > len(lists):
        if any(name for name, _ in lists):
            raise _several_matrices()
        return [_items(body) for _, body in lists], False
    if len(lists) == 1:
        name, body = lists[0]
        lines = [line for line in re.split(r"[;\n]", body) if line.strip()]
        rows = [_items(line) for line in lines]
        # MATLAB ends a row with a semicolon or a new line; NumPy only wraps a long vector.
        if ";" in body or (len(rows) > 1 and all(len(row) == len(rows) for row in rows)):
            return rows, False
        if name not in ("g", "h", "u"):
            return [_items(body)], True
    rows = [_items(body) for _, body in lists]
    if not all(name for name, _ in lists):
        return rows, False
    _check_rectangle(rows)
    columns = zip(*rows, strict=True)
    return [[VECTORS, *(name for name, _ in lists)], *(["", *row] for row in columns)], False


def _items(body: str) -> list[str]:
    body = body.strip().removesuffix(",")
    return body.split(",") if "," in body else body.split()


def _table_cells(text: str, decimal_mark: str) -> _Cells:
    commas = "," in text and (decimal_mark != "," or re.search(r"(?<!\d),|,(?!\d)", text))
    delimiter = "\t" if "\t" in text else ";" if ";" in text else "," if commas else None
    if delimiter is None:
        rows = [line.split() for line in text.removesuffix("\n").split("\n")]
        if all(len(row) <= 1 for row in rows):  # In a single column, an empty line is a blank cell.
            return [row or [""] for row in rows]
        return [row for row in rows if row]
    try:
        rows = list(csv.reader(io.StringIO(text), delimiter=delimiter))
    except csv.Error as error:
        raise PlanError(str(error)) from None
    rows = [row for row in rows if len(row) > 1 or "".join(row).strip()]
    if rows and _CORNER.fullmatch(rows[0][0]):  # Among named rows and columns, a blank one is none.
        rows = [row for row in rows if "".join(row).strip()]
        while not any(row[-1].strip() for row in rows):
            rows = [row[:-1] or [""] for row in rows]
    return rows


def _matrix_of(cells: _Cells, notation: Notation, is_flat: bool, progress: Progress) -> Matrix:
    _check_rectangle(cells)
    corner, *first = (trimmed(cell) for cell in cells[0])
    labelled = bool(_CORNER.fullmatch(corner)) and len(cells) > 1 and bool(first)

    def are_names(texts: list[str]) -> bool:
        return bool(texts) and not any(map(notation.is_value, texts))

    top = labelled or (len(cells) > 1 and are_names([corner, *first] if corner else first))
    margin = [row[0] for row in cells[top:]]
    left = labelled or (len(cells) > 1 and bool(first) and are_names(margin))
    values, read = np.empty((len(cells) - top, len(cells[0]) - left)), cache(notation.read)
    if min(values.shape) > MAX_MATRIX_TASKS:
        problem = tr("a whole matrix has a limit of {limit:,} tasks")
        raise PlanError(problem.format(limit=MAX_MATRIX_TASKS))
    for k, row in enumerate(cells[top:]):
        progress(k / len(values))
        try:
            values[k] = list(map(read, row[left:]))
        except PlanError:
            column = next(j for j, cell in enumerate(row[left:]) if not notation.is_value(cell))
            with at_place(tr("row {value}, column {column}", value=k + 1, column=column + 1)):
                raise
    row_names = [undefused(trimmed(name)) for name in margin] if left else []
    column_names = [undefused(trimmed(name)) for name in cells[0][left:]] if top else []
    return Matrix(values, row_names, column_names, corner if labelled else "", is_flat)


def _check_rectangle(cells: _Cells) -> None:
    if not cells or not cells[0]:
        raise PlanError(tr("there are no numbers in it"))
    for number, row in enumerate(cells, 1):
        if len(row) != len(cells[0]):
            raise PlanError(
                tr_n(
                    "row {number} has {count} entry, but the first has {first}",
                    "row {number} has {count} entries, but the first has {first}",
                    len(row),
                    number=number,
                    first=len(cells[0]),
                )
            )


def _several_matrices() -> PlanError:
    return PlanError(tr("there are several matrices in it: paste one at a time"))
