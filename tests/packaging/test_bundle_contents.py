"""What the bundle admits. `trials.py` builds and runs a real one."""

import importlib
import sys

import pytest

import bundle_contents
from bundle_licences import licence_of, write_licences
from tropigui.formats.registry import FORMATS
from tropigui.support.jit import Kernel


def binary(name):
    return name, f"/somewhere/{name}", "BINARY"


def test_it_holds_the_modules_that_are_imported_by_name():
    named = [name for found in FORMATS.values() for name in (found.reader, found.writer) if name]
    modules = {f"tropigui.formats.{name.partition(':')[0]}" for name in named}
    assert modules <= set(bundle_contents.own_modules())


def test_every_kernel_keeps_its_source():
    names = bundle_contents.own_modules()
    things = [thing for name in names for thing in vars(importlib.import_module(name)).values()]
    homes = {thing._function.__module__ for thing in things if isinstance(thing, Kernel)}
    assert homes
    assert homes == set(bundle_contents.kernel_modules())


def test_the_tools_of_development_stay_out():
    foreign = set(bundle_contents.foreign_modules())
    assert {"scipy", "pytest", "readline"} <= foreign
    assert not {"tropigui", "llvmlite", "shiboken6", "dateutil"} & foreign


@pytest.mark.parametrize(
    ("name", "admitted"),
    [
        ("PySide6/Qt/translations/qtbase_ru.qm", True),
        ("PySide6/Qt/lib/libQt6Widgets.so.6", True),
        ("PySide6/Qt/plugins/platforms/libqxcb.so", True),
        ("PySide6/plugins/platforms/qwindows.dll", True),
        ("PySide6/Qt/lib/libQt6Lottie.so.6", False),
        ("PySide6/Qt6QuickTimeline.dll", False),
        ("PySide6/Qt/lib/QtVirtualKeyboard.framework/Versions/A/QtVirtualKeyboard", False),
        ("PySide6/Qt/plugins/platforminputcontexts/libqtvirtualkeyboardplugin.so", False),
        ("libxcb-cursor.so.0", True),
        ("libxcb-render.so.0", True),
        ("libreadline.so.8", sys.platform != "linux"),
    ],
)
def test_parts_under_the_gpl_stay_out_with_their_links(name, admitted):
    binaries, links = [binary(name)], [("link", name, "SYMLINK")]
    assert bundle_contents.chosen(binaries, links) == ((binaries, links) if admitted else ([], []))


def test_no_dependency_is_under_the_gpl_alone():
    for name, distribution in bundle_contents.distributions().items():
        choices = licence_of(distribution).split(" OR ")
        assert any("GPL" not in choice.replace("LGPL", "") for choice in choices), name


def test_a_part_without_a_licence_text_is_named(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(sys, "platform", "linux")
    write_licences(tmp_path, [binary("libunowned.so.1")])
    assert "no licence text was found for libunowned.so.1" in capsys.readouterr().err
    assert "NumPy Developers" in (tmp_path / "numpy" / "LICENSE.txt").read_text(encoding="utf-8")
    assert "\ntropigui: " in (tmp_path / "README.txt").read_text(encoding="utf-8")
