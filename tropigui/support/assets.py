"""Where the icons, the example plans and the manual are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent


def shipped(*parts: str) -> Path:
    """A file of the checkout's top level, which a wheel or a bundle holds inside the package."""
    return (_PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent).joinpath(*parts)


def resource(*parts: str) -> Path:
    return shipped("resources", *parts)
