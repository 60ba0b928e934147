import os
import shutil
import subprocess
import sysconfig
from pathlib import Path

from defusedxml import ElementTree
from PySide6.QtCore import QLibraryInfo

import tropigui


def test_lupdate_finds_the_texts_of_the_window_and_of_the_explanations(tmp_path, monkeypatch):
    lupdate = shutil.which("pyside6-lupdate", path=sysconfig.get_path("scripts"))
    catalogue, source = tmp_path / "found.ts", Path(tropigui.__file__).parent
    command = [lupdate, "-extensions", "py", source, "-ts", catalogue]
    # Without /proc, as in a chroot, lupdate cannot find the libraries that lie beside it.
    libraries = QLibraryInfo.path(QLibraryInfo.LibrariesPath)
    monkeypatch.setenv("LD_LIBRARY_PATH", libraries, prepend=os.pathsep)
    subprocess.run(command, check=True, capture_output=True)
    found = {
        (context.findtext("name"), text.text)
        for context in ElementTree.parse(catalogue).iter("context")
        for text in context.iter("source")
    }
    assert {("FileMenu", "&Save"), ("Field", "Lag"), ("Rule", "{} lasts {}")} <= found
