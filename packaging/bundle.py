"""Build a self-contained TropiGUI for this system, in dist/."""

import argparse
import shutil
import sys
from pathlib import Path

import PyInstaller.__main__
from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader

HERE = Path(__file__).resolve().parent
ICON = HERE.parent / "resources" / "icons" / "tropigui.svg"


def main() -> None:
    parser = argparse.ArgumentParser("bootstrap.py bundle", description=__doc__)
    parser.add_argument("--into", type=Path, default=HERE.parent / "dist", help="another folder")
    into = parser.parse_args().into.resolve()
    folders = ["--distpath", str(into), "--workpath", str(HERE.parent / "build")]
    options = ["--noconfirm", "--clean", "--log-level", "WARN"]
    print("Building the bundle. This takes a few minutes.", file=sys.stderr, flush=True)
    PyInstaller.__main__.run([*folders, *options, str(HERE / "tropigui.spec")])
    if sys.platform == "linux":
        desktop = shutil.copytree(HERE / "linux", into / "tropigui" / "desktop")
        shutil.copy(ICON, desktop)
    print(into / ("TropiGUI.app" if sys.platform == "darwin" else "tropigui"))


def native_icon(folder: Path, platform: str = sys.platform) -> str | None:
    """The icon in the format that the system's executables carry. Linux's carry none."""
    if platform not in ("win32", "darwin"):
        return None
    name, size = ("tropigui.ico", 256) if platform == "win32" else ("tropigui.icns", 512)
    reader = QImageReader(str(ICON))
    reader.setScaledSize(QSize(size, size))
    if not reader.read().save(str(folder / name)):
        raise SystemExit(f"{folder / name} could not be made from {ICON}")
    return str(folder / name)


if __name__ == "__main__":
    main()
