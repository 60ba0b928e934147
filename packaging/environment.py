"""The checkout's virtual environment, and a stamp that says what it was prepared for."""

from __future__ import annotations

import hashlib
import importlib.util
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

import system_packages
from reporting import SetupError, say, succeeds

_FIND_PACKAGES = """
import sys, sysconfig
assert sys.version_info >= (3, 11) and sys.prefix != sys.base_prefix
sys.stdout.buffer.write(sysconfig.get_path("purelib").encode("utf-8", "surrogateescape"))
"""


@dataclass(frozen=True)
class Stamp:
    """Written only after pip has succeeded, so an interrupted set-up is taken up again."""

    checkout: str
    requirements: str = ""
    extras: list[str] = field(default_factory=list)
    packages: list[str] = field(default_factory=list)


class Environment:
    def __init__(self, checkout: Path, platform: str = sys.platform) -> None:
        self.checkout = checkout
        self.folder = checkout / ".venv"
        self.python = self.folder / ("Scripts/python.exe" if platform == "win32" else "bin/python")
        self._project = checkout / "pyproject.toml"
        self._constraints = checkout / "packaging" / "constraints.txt"
        self._stamp = self.folder / "tropigui-stamp.json"

    def prepare(self, *extras_wanted: str) -> None:
        """Make sure that the project, and the dependencies of these extras, are installed."""
        with _exclusive(self._project):
            stamp = self._read_stamp()
            extras = sorted({*stamp.extras, *extras_wanted})
            asked = self._project.read_bytes() + self._constraints.read_bytes()
            requirements = hashlib.sha256(asked).hexdigest()
            sound = self._is_sound(stamp)
            if sound and (stamp.requirements, stamp.extras) == (requirements, extras):
                return
            if not sound or self._output("-m", "pip", "--version") is None:
                self._create()
            self._install(extras)
            stamp = Stamp(str(self.checkout), requirements, extras, self._packages() or [])
            self._stamp.write_text(json.dumps(asdict(stamp)), encoding="utf-8")

    def variables(self) -> dict[str, str]:
        """The process's environment variables, as activating the folder would leave them."""
        path = os.pathsep.join([str(self.python.parent), os.environ.get("PATH", os.defpath)])
        return {**os.environ, "PATH": path, "VIRTUAL_ENV": str(self.folder)}

    def _read_stamp(self) -> Stamp:
        try:
            return Stamp(**json.loads(self._stamp.read_text(encoding="utf-8")))
        except (OSError, ValueError, TypeError):
            return Stamp(str(self.checkout))

    def _is_sound(self, stamp: Stamp) -> bool:
        """pip mends neither the absolute paths in a moved folder nor a package that lost files."""
        packages = self._packages() if stamp.checkout == str(self.checkout) else None
        return packages is not None and set(stamp.packages) <= set(packages)

    def _packages(self) -> list[str] | None:
        """What can be imported, without version numbers. None if the interpreter is unfit."""
        folder = self._output("-c", _FIND_PACKAGES)
        if not folder or not Path(folder).is_dir():
            return None
        names = (path.name for path in Path(folder).iterdir())
        return sorted(name for name in names if "-" not in name and name != "__pycache__")

    def _output(self, *arguments: str) -> str | None:
        command = [str(self.python), "-I", *arguments]
        try:
            done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True)
        except OSError:
            return None
        return None if done.returncode else done.stdout.decode("utf-8", "surrogateescape")

    def _create(self) -> None:
        _provide_venv()
        again = " again: it was moved, or is incomplete" if self.folder.exists() else ""
        say(f"making {self.folder}{again}.")
        if self.folder.is_symlink():  # What it points to is not ours to clear.
            self.folder.unlink()
        # This very process may be running on the Python of the folder that is to be cleared.
        python = getattr(sys, "_base_executable", sys.executable)
        if not succeeds([python, "-I", "-m", "venv", "--clear", str(self.folder)]):
            raise SetupError(f"{self.folder} could not be made; the cause is above.")

    def _install(self, extras: list[str]) -> None:
        say("installing Python packages. The first time, this takes a minute or two.")
        target = str(self.checkout) + (f"[{','.join(extras)}]" if extras else "")
        pip = [str(self.python), "-I", "-m", "pip", "--disable-pip-version-check"]
        tested = ["--prefer-binary", "--constraint", str(self._constraints)]
        if not succeeds([*pip, "install", "--quiet", "--no-user", *tested, "--editable", target]):
            raise SetupError("pip failed; the cause is above. The same command will carry on.")
        # pip compiles what it copies, but not the source of an editable project.
        self._output("-m", "compileall", "-q", str(self.checkout / "tropigui"))


def _provide_venv() -> None:
    """Debian ships the part of the standard library that installs pip as a package of its own."""
    if not all(map(importlib.util.find_spec, ("venv", "ensurepip"))):
        package = f"{system_packages.PYTHON}-venv"
        need = system_packages.Need("Python's venv module", package, "python", "python3-libs")
        if not system_packages.install([need]):
            raise SetupError("run that command, then this one again.")


@contextmanager
def _exclusive(path: Path) -> Iterator[None]:
    """A second start waits for the first one's set-up, where the file system has locks."""
    with path.open("rb") as stream:
        if sys.platform != "win32":
            import fcntl

            with suppress(OSError):
                fcntl.flock(stream, fcntl.LOCK_EX)
        yield
