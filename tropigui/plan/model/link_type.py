"""Which ends of its two tasks a link joins."""

from enum import IntEnum
from typing import Any

import numpy as np

from tropigui.support.translation import tr


class LinkType(IntEnum):
    """The first letter is the predecessor's start or finish, and the second the successor's."""

    SS = 0
    SF = 1
    FS = 2
    FF = 3


LINK_TYPES = tuple(kind.name for kind in LinkType)


def local_link_types() -> list[str]:
    """Spell `LINK_TYPES` as the planners of the user's language do."""
    return tr("SS SF FS FF").split()


"""The names, indexed by a `LinkType`."""

USUAL_ORDER = (LinkType.SS, LinkType.FS, LinkType.FF, LinkType.SF)
"""The order in which people are offered them."""


def leaves_finish(kinds: Any) -> Any:
    """Whether a link of this type, or each in an array, leaves its predecessor's finish."""
    return kinds >= LinkType.FS.value


def enters_finish(kinds: Any) -> Any:
    return kinds & 1 > 0


def commonest(kinds: Any) -> int:
    """Return the commonest in an array of link types, or start to start if it is empty."""
    counts = np.bincount(kinds, minlength=len(LinkType))
    return int(max(USUAL_ORDER, key=lambda kind: counts[kind]))


def fitting(kind: int, source: Any, target: Any) -> Any:
    """Adapt a link type to its ends: a link leaves a phase's finish, and enters its start."""
    return (kind | LinkType.FS.value * (source < 0)) & ~(1 * (target < 0))
