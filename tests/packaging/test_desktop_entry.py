"""The Linux menu entry and file type, installed in a folder of the test's own."""

import configparser
import os
import subprocess
import sys

import pytest
from defusedxml import ElementTree

from bootstrap import CHECKOUT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="for Linux desktops")


def install(data, word):
    command = ["sh", CHECKOUT / "packaging" / "linux" / "install.sh", word]
    return subprocess.run(command, env=os.environ | {"XDG_DATA_HOME": str(data)}).returncode


def test_it_installs_and_removes(tmp_path):
    data, program = tmp_path / "data", tmp_path / 'my "$5" app'
    program.touch(0o755)
    assert install(data, program) == 0

    parser = configparser.ConfigParser(interpolation=None)
    parser.read(data / "applications" / "tropigui.desktop")
    entry = parser["Desktop Entry"]
    assert entry["Exec"] == rf'"{tmp_path}/my \\"\\$5\\" app" %f'
    assert (data / "icons" / "hicolor" / "scalable" / "apps" / f"{entry['Icon']}.svg").is_file()
    [kind] = ElementTree.parse(data / "mime" / "packages" / "tropigui.xml").getroot()
    assert entry["MimeType"] == kind.get("type") + ";"
    assert kind.find("{*}glob").get("pattern") == "*.tropi"

    assert install(data, "--remove") == 0
    assert list(data.rglob("*tropigui*")) == []


def test_it_refuses_what_is_no_program(tmp_path):
    assert install(tmp_path / "data", tmp_path / "absent") == 2
    assert list(tmp_path.iterdir()) == []
