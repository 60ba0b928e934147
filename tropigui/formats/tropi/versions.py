"""The versions of the file, and the upgrade of each to the next."""

from collections.abc import Callable
from typing import Any

from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

Record = dict[str, Any]

FORMAT = "tropigui"
VERSION = 3


def _from_version_1(record: Record) -> Record:
    """Version 2 only added keys. A task's `phase` path still makes an outline."""
    return record


def _from_version_2(record: Record) -> Record:
    """Version 3 only added keys and values, and a night split at midnight keeps its meaning."""
    return record


_UPGRADES: dict[int, Callable[[Record], Record]] = {1: _from_version_1, 2: _from_version_2}
VERSIONS = (*_UPGRADES, VERSION)


def upgraded(record: Record) -> Record:
    """Return a file's record as the current version states it, without its `version`."""
    for older in range(_checked(record.pop("version", None)), VERSION):
        record = _UPGRADES[older](record)
    return record


def _checked(version: object) -> int:
    if version is None:
        raise PlanError(tr('"version" is missing'))
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1:
        raise PlanError(tr("version: {version} is not a version number", version=quoted(version)))
    if version not in VERSIONS:
        raise PlanError(
            tr(
                "version {version} of the format needs a newer TropiGUI; this one reads up to"
                " {versions}",
                version=version,
                versions=VERSIONS[-1],
            )
        )
    return int(version)
