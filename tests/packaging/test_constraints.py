"""The tested versions cover every dependency, and are versions that the project allows."""

import tomllib
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from bootstrap import CHECKOUT

PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
SYSTEMS = [("linux", "x86_64"), ("darwin", "x86_64"), ("darwin", "arm64"), ("win32", "AMD64")]


def applying(lines, **system):
    for needed in map(Requirement, lines):
        if not needed.marker or needed.marker.evaluate(system):
            yield canonicalize_name(needed.name), needed.specifier


def pins(**system):
    text = (CHECKOUT / "packaging" / "constraints.txt").read_text(encoding="utf-8")
    found = list(applying((x for x in text.splitlines() if x and x[0] != "#"), **system))
    assert len(found) == len(dict(found))
    return {name: str(version).removeprefix("==") for name, version in found}


@pytest.mark.parametrize(("platform", "machine"), SYSTEMS)
def test_each_dependency_has_one_tested_version_that_the_project_allows(platform, machine):
    system = {"sys_platform": platform, "platform_machine": machine}
    tested = pins(**system)
    for lines in (PROJECT["dependencies"], *PROJECT["optional-dependencies"].values()):
        for name, allowed in applying(lines, **system):
            assert tested[name] in allowed, name


def test_what_a_dependency_needs_has_a_tested_version_too():
    tested = pins()
    for package in metadata.distributions():
        if tested.get(canonicalize_name(package.name)) == package.version:
            for name, allowed in applying(package.requires or []):
                if name != "setuptools":  # PyInstaller takes the environment's own.
                    assert tested[name] in allowed, (package.name, name)
