"""When a kernel is compiled."""

import os
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np

from tropigui.support import jit


def total(values):
    return values[0] + values[1]


def test_repeated_use_compiles_a_kernel_except_on_a_thread_that_never_waits(monkeypatch):
    monkeypatch.setattr(jit, "KERNELS", [])
    monkeypatch.setattr(jit, "_NEVER_WAITING", set())
    kernel, values = jit.Kernel(total, ("int64(int64[::1])",)), np.array([2, 3])
    monkeypatch.setattr(kernel, "_compile", lambda: lambda _: "compiled")
    assert kernel.run(values, small=True) == 5
    kernel._spent += 60
    jit.never_wait_here()
    assert kernel.run(values, small=True) == 5
    other = threading.Thread(target=lambda: kernel.run(values, small=True))
    other.start()
    other.join()
    assert kernel.run(values, small=True) == "compiled"


def test_a_kernel_that_is_not_cached_is_left_to_another_process(monkeypatch):
    monkeypatch.setattr(jit, "KERNELS", [])
    monkeypatch.setattr(jit, "_NEVER_WAITING", set())
    monkeypatch.setattr(jit, "compile_meanwhile", (asked := []).append)
    kernel, values = jit.Kernel(total, ("int64(int64[::1])",)), np.array([2, 3])
    monkeypatch.setattr(kernel, "_compile", lambda: lambda _: "compiled")
    assert (kernel.run(values, small=True), asked) == (5, [])
    kernel._spent += 2
    assert (kernel.run(values, small=True), asked) == (5, ["test_jit_patience.total"])
    monkeypatch.setattr(jit.Kernel, "is_cached", True)
    assert kernel.run(values, small=True) == "compiled"


FIRST_USES = """
import tropigui
from tests.sites import site
from tropigui.support import jit

jit.compile_meanwhile = lambda first: None
record = site(1) | {"objective": "finish", "uncertainty": [0.9, 1.3]}
for each in record["tasks"]:
    each |= {"shortest": "4h", "rush_cost": 100} if each["duration"] in ("2d", "3d") else {}
plan = tropigui.Plan(**record)
assert tropigui.shorten(plan, int(tropigui.solve(plan).theta) - 2).extra_cost > 0
assert tropigui.simulate(plan, 500).to_dict()["drivers"]
assert tropigui.level(plan, 0.2).plan
print([kernel.name for kernel in jit.KERNELS if kernel.ready])
"""


def test_no_first_use_on_300_tasks_waits_for_the_compiler(tmp_path):
    empty = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    root = Path(__file__).parents[2]
    assert (
        subprocess.check_output([sys.executable, "-c", FIRST_USES], env=empty, cwd=root).strip()
        == b"[]"
    )
