"""A cell's text: what counts as empty, and how any text is written so that it comes back whole."""

import re

from tropigui.plan.blanks import is_empty, trimmed

DIGIT = re.compile(r"[0-9]")

_NUMBER = r"[0-9]{1,4}(?:\.[0-9]{1,3}){0,9}"
_LEADING_CODE = re.compile(rf"((?:[A-Z]{{1,4}}-?)?{_NUMBER}|[A-Z]{{1,2}})(?:[.:)]? +|[:：、])\S")
_WORDED_CODE = re.compile(rf"[^\W\d_]{{1,20}} ?({_NUMBER}|(?<= )[A-Z])(?= ?[-–—:：.)(]|$)")
_REMARK = re.compile(r"\s*[(:（：].*", re.S)
_FORMULA = re.compile(r"'*[=+\-@＝＋－＠]")


def leading_code(name: str) -> str:
    """`2.1` of `2.1 Dig` and `B` of `B: Pour`, or an empty text."""
    match = _LEADING_CODE.match(name)
    return match[1] if match else ""


def without_remark(text: str) -> str:
    return _REMARK.sub("", text)


def short_names(name: str) -> list[str]:
    """What a link may call a task: `Step 2: Pour` is also `Step 2` and `2`."""
    worded = _WORDED_CODE.match(name)
    found = [
        leading_code(name),
        without_remark(name[:200]),
        *(worded.group(0, 1) if worded else ()),
    ]
    return [x for x in dict.fromkeys(found) if x and x != name]


def shows_work(cell: str) -> bool:
    """Whether a cell of a chart holds a mark or a figure, and no mere filler."""
    return bool(cell.strip("0.,%-–—·░□☐⬜○◯ ")) and cell != "FALSE"


def fenced(text: str) -> str:
    """Put apostrophes round a text that reading would trim, change or take for no value."""
    return f"'{text}'" if _is_fragile(text) else text


def unfenced(cell: str) -> str:
    if cell.startswith("'") and cell.endswith("'") and _is_fragile(cell):
        return cell[1:-1]
    return cell.replace("\r\n", "\n").replace("\r", "\n")


def defused(text: str) -> str:
    """Put an apostrophe before a text that a spreadsheet would run as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def undefused(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _is_fragile(text: str) -> bool:
    core = text.strip("'")
    return bool(core) and (core != trimmed(core) or "\r" in core or is_empty(core))
