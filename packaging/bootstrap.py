"""Run TropiGUI from a checkout, after installing whatever is missing. Only Python is needed.

python3 packaging/bootstrap.py [FILE]            open the window
python3 packaging/bootstrap.py solve FILE        or any other arguments of `tropigui`
python3 packaging/bootstrap.py test [...]        run the tests, with pytest's arguments
python3 packaging/bootstrap.py benchmark [...]   run the benchmarks
python3 packaging/bootstrap.py screenshots       retake the pictures in the docs
python3 packaging/bootstrap.py bundle            build a self-contained application in dist/
"""

# An old Python must get as far as saying that it is too old: these modules use no new syntax.
from __future__ import annotations

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import system_packages
from environment import Environment
from reporting import SetupError, say
from system_packages import BUNDLE, JAVA, PICTURES, TESTS, WINDOW, Need

CHECKOUT = Path(__file__).resolve().parent.parent
OLDEST_PYTHON = (3, 11)
# 1 would mean an infeasible plan.
CANNOT_SET_UP, INTERRUPTED = 2, 130


@dataclass(frozen=True)
class Job:
    """Python's arguments, what they need, and where they run if not in the caller's folder."""

    arguments: list[str]
    needs: tuple[Need, ...]
    extra: str = "mpp"
    folder: Path | None = None

    @property
    def extras(self) -> tuple[str, ...]:
        """Every job brings the window's own, so that opening it afterwards needs no pip."""
        return Job.extra, self.extra


def main(words: list[str]) -> int:
    try:
        check_python(sys.version_info[:2])
        job, environment = job_for(words), Environment(CHECKOUT)
        environment.prepare(*job.extras)
        system_packages.provide(job.needs)
        if words in (["-h"], ["--help"]):
            print(__doc__, flush=True)
        return run(environment, job)
    except (SetupError, OSError) as error:
        say(str(error))
        return CANNOT_SET_UP
    except KeyboardInterrupt:
        return INTERRUPTED


def check_python(version: tuple[int, int]) -> None:
    if version < OLDEST_PYTHON:
        needed, found = (".".join(map(str, parts)) for parts in (OLDEST_PYTHON, version))
        raise SetupError(f"TropiGUI needs Python {needed} or later; {sys.executable} is {found}.")


def job_for(words: list[str]) -> Job:
    command, rest = (words[0], words[1:]) if words else ("", [])
    if command == "test":
        names_a_path = any(os.access(word.split("::")[0], os.F_OK) for word in rest)
        rest = rest or ["--numprocesses=auto", "--dist=worksteal"]
        return Job(["-P", "-m", "pytest", *rest], TESTS, "dev", None if names_a_path else CHECKOUT)
    if command == "benchmark":
        return Job(["-m", "tests.benchmarks", *rest], TESTS, "dev", CHECKOUT)
    if command == "screenshots":
        return Job(["-m", "tests.screenshots", *rest], TESTS, "dev", CHECKOUT)
    if command == "bundle":
        return Job([str(CHECKOUT / "packaging" / "bundle.py"), *rest], BUNDLE, "bundle")
    # -P keeps a `numpy.py` in the caller's folder from being imported.
    return Job(["-P", "-m", "tropigui", *words], _application_needs(command, rest))


def _application_needs(command: str, rest: list[str]) -> tuple[Need, ...]:
    def names(*suffixes: str) -> bool:
        return any(word.lower().endswith(suffixes) for word in rest)

    if command not in ("solve", "export", "level", "shorten", "simulate", "compare"):
        return (*WINDOW, JAVA)
    pictures = PICTURES if command == "export" and names(".png", ".svg", ".pdf") else ()
    return (*pictures, JAVA) if names(".mpp", ".pod") else pictures


def run(environment: Environment, job: Job) -> int:
    command, variables = [str(environment.python), *job.arguments], environment.variables()
    if job.folder:
        os.chdir(job.folder)
    if sys.platform != "win32":  # On Windows `exec` would return to the prompt at once.
        os.execve(command[0], command, variables)
    return subprocess.call(command, env=variables)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
