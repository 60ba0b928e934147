"""What goes into the bundle. Each kind of part is admitted by name, so no GPL one slips in."""

import re
import sys
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path, PurePath

from packaging.requirements import Requirement

CHECKOUT = Path(__file__).resolve().parent.parent

Entry = tuple[str, str, str]
"""PyInstaller's name in the bundle, source and kind."""

# All under the LGPL. Qt's wheel also holds modules that are under the GPL alone.
_QT_MODULES = {
    *("Core", "DBus", "Gui", "OpenGL", "OpenGLWidgets", "PrintSupport", "Svg", "Test", "Widgets"),
    *("WaylandClient", "WlShellIntegration", "XcbQpa"),
}
_QT_MODULE = re.compile(r"(?:^|/)(?:lib)?Qt6?([A-Z]\w*)\.")
_QT_PLUGINS = re.compile(
    r"platforms/(lib)?q(cocoa|offscreen|wayland|windows|xcb)|imageformats/(lib)?q(ico|jpeg|svg)"
    r"|platforminputcontexts/lib(compose|ibus)|wayland-(decoration-client|shell-integration)/"
    r"|(iconengines|platformthemes|printsupport|styles)/"
)
# What Python needs, and the X helpers that a desktop may lack. OpenGL, GLib, D-Bus and Fontconfig
# stay behind: every desktop has them, and they must match its drivers and configuration.
_SYSTEM_LIBRARIES = re.compile(
    r"lib(python3|bz2|crypto\.|expat|ffi|lzma|mpdec|ssl|uuid|z\.|xkbcommon"
    r"|xcb-(cursor|icccm|image|keysyms|render|shape|util|xkb))"
)
# GNU Readline and GDBM are under the GPL; the others are merely not used.
_STANDARD_MODULES = ["readline", "_gdbm", "_dbm", "curses", "sqlite3", "tkinter"]


def own_modules() -> list[str]:
    return [_module_name(path) for path in _sources()]


def kernel_modules() -> list[str]:
    return [_module_name(path) for path in _sources() if b"\n@kernel" in path.read_bytes()]


def distributions(name: str = "tropigui") -> dict[str, metadata.Distribution]:
    """A distribution and all that it needs at run time, by name."""
    distribution = metadata.distribution(name)
    found = {distribution.name: distribution}
    for requirement in map(Requirement, distribution.requires or []):
        if not requirement.marker or requirement.marker.evaluate({"extra": ""}):
            found |= distributions(requirement.name)
    return found


def foreign_modules() -> list[str]:
    """Whatever else is installed, such as SciPy, which Numba would bring along if it could."""
    needed, owners = distributions().keys(), metadata.packages_distributions()
    foreign = [name for name in owners if name.isidentifier() and needed.isdisjoint(owners[name])]
    return [*foreign, *_STANDARD_MODULES, "PySide6.QtNetwork", "pyqtgraph.examples"]


def chosen(binaries: list[Entry], datas: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    """The admitted entries, without the symbolic links to any others."""
    left_out = {PurePath(entry[0]).name for entry in binaries if not _is_admitted(entry)}

    def kept(entries: list[Entry]) -> list[Entry]:
        admitted = filter(_is_admitted, entries)
        return [e for e in admitted if e[2] != "SYMLINK" or PurePath(e[1]).name not in left_out]

    return kept(binaries), kept(datas)


def is_system_library(entry: Entry) -> bool:
    name, _, kind = entry
    return sys.platform == "linux" and kind == "BINARY" and "/" not in name


def _is_admitted(entry: Entry) -> bool:
    name = PurePath(entry[0]).as_posix()
    if name.startswith("PySide6/") and "/plugins/" in name:
        return bool(_QT_PLUGINS.match(name.partition("/plugins/")[2]))
    if module := _QT_MODULE.search(name):
        return module[1] in _QT_MODULES
    return not is_system_library(entry) or bool(_SYSTEM_LIBRARIES.match(name))


def _sources() -> Iterable[Path]:
    return sorted(path for path in (CHECKOUT / "tropigui").rglob("*.py") if path.stem != "__main__")


def _module_name(path: Path) -> str:
    return ".".join(path.relative_to(CHECKOUT).with_suffix("").parts).removesuffix(".__init__")
