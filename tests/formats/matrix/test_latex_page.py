import shutil
import subprocess

import numpy as np
import pytest

import tropigui
from tests.plans import fair, link, long_plan, make, task
from tropigui.analysis.maths.page import page_of
from tropigui.formats.matrix.latex_page import as_document
from tropigui.schedule.solve import solve
from tropigui.support.assets import resource

ODD = "".join(map(chr, [*range(32, 0x180), 0x4E2D, 0x1F600])) + r" \input{x} $θ$ “−”"
PLANS = {
    "lemma": lambda: tropigui.load(resource("examples", "lemma-2.tropi"))._data,
    "theorem": lambda: tropigui.load(resource("examples", "theorem-1.tropi"))._data,
    "late": lambda: fair(deadline=5, objective="finish"),
    "conflict": lambda: make(map(task, "ab"), [link("a", "b", 1), link("b", "a", 1)]),
    "wide": lambda: long_plan(40),
    "odd names": lambda: make([task("a", name=ODD, sync_group="50% & co_")], name="[x] & {y}"),
}


def document(plan):
    return as_document(page_of(solve(plan), np.arange(len(plan.tasks)), None))


def test_the_document_has_the_problem_theta_and_the_solutions():
    text = document(PLANS["theorem"]())
    assert r"\boxed{\theta = \lambda(A(C \oplus gh^{-})^{*}) = 4.5}" in text
    assert all(rf"\fitted{{{symbol} = " in text for symbol in ("C", "g", "h", "A", "G", "u", "x"))


def test_names_stay_text_and_russian_gets_its_font():
    text = document(PLANS["odd names"]())
    assert r"\textbackslash{}input\{x\}" in text and "[U+4E2D]" in text and "[T1]" in text
    text = document(make([task("a", name="Монтаж стен")]))
    assert r"\cyr{Монтаж стен}" in text and "[T2A,T1]" in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
@pytest.mark.parametrize("name", PLANS)
def test_it_compiles(name, tmp_path):
    (tmp_path / "page.tex").write_text(document(PLANS[name]()), encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-draftmode", "page"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-600:]
