"""When a kernel is compiled."""

import threading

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
