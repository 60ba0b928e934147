"""Reading `.mpp` and the like: MPXJ turns them into MS Project XML, in a Java process."""

from __future__ import annotations

import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from tropigui.formats import disk
from tropigui.formats.options import Imported, ReadOptions
from tropigui.formats.planners.msproject import read as mspdi
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.errors import PlanError, at_place
from tropigui.support.translation import N_, tr

MOST_SECONDS = 300

# MPXJ would open many other kinds of file too, such as archives and databases.
_SIGNATURES = (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", b"\xac\xed\x00\x05")
_OTHER_SIGNATURES = re.compile(
    rb"MPX[,;]"
    rb"|\x00\x00000000|SQLite format 3|\0\x01\0\0Standard Jet DB"  # Asta's three generations.
    rb"|(?:\xef\xbb\xbf)?\s*(?:<\?xml[^>]*>)?\s*<project\s[^>]*mrproject-version"
)
_BY_HAND = N_("in MS Project or ProjectLibre choose File > Save As > XML, and open that file")
_JAVA_OPTIONS = (
    "-Djava.awt.headless=true",
    "-Duser.language=en",  # In some languages Java writes numbers in other digits.
    "-Duser.country=US",
    "-XX:+IgnoreUnrecognizedVMOptions",
    "-XX:-UsePerfData",  # It would leave a file in the system's temporary folder.
    "-XX:TieredStopAtLevel=1",  # Both of these shorten a run of a few seconds.
    "-XX:+UseSerialGC",
)
_EXCEPTION = re.compile(r"(?:Exception|Error): +(?:[\w.]+(?:Exception|Error): +)*(\S.*)")
_POLL_SECONDS = 0.05
_USUAL_SECONDS = 3


def read(data: bytes, options: ReadOptions) -> Imported:
    if data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
        return mspdi.read(data, options)
    if not data.startswith(_SIGNATURES):
        raise PlanError(
            tr(
                "not a file of MS Project or ProjectLibre, or a damaged one; {by_hand}",
                by_hand=tr(_BY_HAND),
            )
        )
    return _through_mpxj(data, options)


def read_other(data: bytes, options: ReadOptions) -> Imported:
    """Read a file of GNOME Planner or Asta Powerproject, or MS Project's old `.mpx`."""
    if not _OTHER_SIGNATURES.match(data[:4096]):
        raise PlanError(tr("not a file of Planner or Powerproject, nor MPX; or a damaged one"))
    return _through_mpxj(data, options)


def _through_mpxj(data: bytes, options: ReadOptions) -> Imported:
    converted = _converted(data, stretch(options.progress, 0, 0.6))
    with at_place(tr("in the XML that MPXJ made of it")):
        return mspdi.read(converted, replace(options, progress=stretch(options.progress, 0.6, 1)))


def _converted(data: bytes, progress: Progress) -> bytes:
    libraries, java = _libraries(), _java()
    try:
        with TemporaryDirectory(prefix="tropigui-") as name:
            given, made, log = (Path(name, x) for x in ("given", "made.xml", "log"))
            given.write_bytes(data)
            command = [
                java,
                *_JAVA_OPTIONS,
                f"-Djava.io.tmpdir={name}",
                "-cp",
                str(libraries / "*"),
            ]
            command += ["org.mpxj.sample.MpxjConvert", given.name, made.name]
            if _run(command, log, progress) or not made.exists():
                raise PlanError(
                    tr(
                        "MPXJ could not read it ({cause}); {by_hand}",
                        cause=_cause(log),
                        by_hand=tr(_BY_HAND),
                    )
                )
            return disk.read_bytes(made)
    except OSError as error:
        raise PlanError(
            tr(
                "MPXJ could not be run: {strerror}; {by_hand}",
                strerror=error.strerror or error,
                by_hand=tr(_BY_HAND),
            )
        ) from error


def _libraries() -> Path:
    """Importing the package would need JPype, and only its jars are wanted."""
    spec = find_spec("mpxj")
    if spec and spec.origin:
        return Path(spec.origin).parent / "lib"
    if getattr(sys, "frozen", False):
        raise PlanError(
            tr(
                "this build of TropiGUI lacks MPXJ, which reads such files; {by_hand}",
                by_hand=tr(_BY_HAND),
            )
        )
    raise PlanError(
        tr(
            "reading it needs Java and MPXJ, which is the extra `mpp` (pip install mpxj); or"
            " {by_hand}",
            by_hand=tr(_BY_HAND),
        )
    )


def _java() -> str:
    home = os.environ.get("JAVA_HOME")
    for found in (shutil.which("java"), home and shutil.which("java", path=Path(home, "bin"))):
        if found and (sys.platform != "darwin" or _tells_version(found)):
            return str(Path(found).absolute())
    raise PlanError(
        tr(
            "reading it needs Java: install default-jre-headless, or a JRE from"
            " https://adoptium.net; or {by_hand}",
            by_hand=tr(_BY_HAND),
        )
    )


def _tells_version(java: str) -> bool:
    """macOS has a `java` that only asks for Java to be installed."""
    try:
        return not subprocess.run([java, "-version"], capture_output=True, timeout=20).returncode
    except (OSError, subprocess.TimeoutExpired):
        return False


def _run(command: list[str], log: Path, progress: Progress) -> int:
    """The exit status. However this ends, the process has ended, and any that it started."""
    flags = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    with log.open("wb") as stream:
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=stream, stderr=stream, cwd=log.parent,
            start_new_session=True, creationflags=flags,
        )  # fmt: skip
    try:
        begun = time.monotonic()
        while (status := process.poll()) is None:
            if (seconds := time.monotonic() - begun) > MOST_SECONDS:
                raise PlanError(
                    tr(
                        "MPXJ had not read it after {limit} s; {by_hand}",
                        limit=MOST_SECONDS,
                        by_hand=tr(_BY_HAND),
                    )
                )
            progress(seconds / (seconds + _USUAL_SECONDS))
            time.sleep(_POLL_SECONDS)
        return status
    finally:
        if sys.platform != "win32":
            with suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.wait()


def _cause(log: Path) -> str:
    with log.open(errors="replace") as stream:
        text = stream.read(2**16)
    found = _EXCEPTION.search(text)
    lines = [line for line in text.splitlines() if line.strip() and "Log4j" not in line]
    return (found[1] if found else lines[-1] if lines else tr("it gave no reason")).strip()[:200]
