"""Each `Kernel` here is new, so it reads the disk as a new process would."""

import importlib.util
import subprocess
import sys

import pytest

from tropigui.support.jit import Kernel

# The constant is easy to find in the machine code.
MARK = 0x1122334455667788
DAMAGE = {
    "empty": lambda data: b"",
    "zeroed": lambda data: bytes(len(data)),
    "cut short": lambda data: data[: len(data) // 2],
    "other code": lambda data: data.replace(MARK.to_bytes(8, "little"), bytes(8)) + b".",
}


@pytest.fixture
def compiled(tmp_path, monkeypatch):
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path / "cache"))
    (source := tmp_path / "marked.py").write_text(f"def mark(x):\n    return x + {MARK}\n")
    spec = importlib.util.spec_from_file_location("marked", source)
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    monkeypatch.setitem(sys.modules, "marked", module)
    return lambda: Kernel(module.mark, ("int64(int64)",)).compiled()


@pytest.mark.parametrize("suffix", ["nbi", "nbc", "sha256"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_cache_is_compiled_again_and_mended(compiled, tmp_path, suffix, damage):
    compiled()
    (path,) = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(DAMAGE[damage](path.read_bytes()))
    again = compiled()
    assert (again(1), len(again.stats.cache_hits)) == (MARK + 1, 0)
    assert len(compiled().stats.cache_hits) == 1


def test_a_cache_that_cannot_be_mended_is_done_without(compiled, tmp_path):
    compiled()
    (path,) = tmp_path.rglob("*.nbi")
    path.unlink()
    path.mkdir()
    assert compiled()(1) == MARK + 1


def test_a_kernel_is_compiled_again_when_a_subroutine_of_another_file_changes(tmp_path):
    (tmp_path / "outer.py").write_text(
        "from inner import part\nfrom tropigui.support.jit import kernel\n"
        "@kernel('int64()')\ndef whole():\n    return part()\n"
    )
    script = "import sys; sys.path += sys.argv[1:]; import outer; print(outer.whole.compiled()())"
    for answer in (1, 22):
        (tmp_path / "inner.py").write_text(
            "from tropigui.support.jit import subroutine\n"
            f"@subroutine\ndef part():\n    return {answer}\n"
        )
        assert int(subprocess.check_output([sys.executable, "-c", script, tmp_path])) == answer
