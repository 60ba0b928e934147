"""The file that the open plan belongs to."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from tropigui.formats import registry


def stamp_of(path: Path) -> tuple[int, ...]:
    """Return a stamp that changes whenever the file does, or an empty one if there is no file."""
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_size


@dataclass(frozen=True)
class Origin:
    path: Path | None = None
    stamp: tuple[int, ...] = ()
    """The file's, when it was last read or written."""
    view: str = ""
    """The view in which an example opens, if that is not the plan itself."""

    @property
    def save_path(self) -> Path | None:
        """Where Save writes without asking: never over an imported file."""
        native = self.path and registry.extension(self.path) == registry.NATIVE
        return self.path if native else None

    def changed_on_disk(self, path: Path) -> bool:
        return path == self.path and stamp_of(path) not in (self.stamp, ())
