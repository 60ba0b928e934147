import os
import subprocess
import sys
from unittest.mock import Mock

import pytest

from tropigui.cli.main import main


def test_a_fault_is_not_taken_for_an_infeasible_plan(monkeypatch, capsys):
    monkeypatch.setattr("tropigui.formats.registry.read_file", Mock(side_effect=EOFError("odd")))
    assert main(["solve", "plan.tropi"]) == 70
    assert "EOFError: odd" in capsys.readouterr().err


@pytest.mark.parametrize("source", ["raise ImportError('broken')", "\0\0\0"])
def test_nor_is_a_broken_installation(tmp_path, pytestconfig, source):
    (tmp_path / "numpy.py").write_text(source)
    run = subprocess.run(
        [sys.executable, "-m", "tropigui", "solve", "plan.tropi"],
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        cwd=pytestconfig.rootpath,
        capture_output=True,
    )
    assert (run.returncode, b"installation" in run.stderr) == (70, True)
