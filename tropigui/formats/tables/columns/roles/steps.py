"""The order in which the columns are settled."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from tropigui.formats.tables.columns.headers import (
    ESTIMATES,
    LINK_FIELDS,
    TASK_FIELDS,
    Title,
)
from tropigui.formats.tables.columns.roles.casting import Casting, Roles
from tropigui.formats.tables.columns.roles.further import find_further_columns
from tropigui.formats.tables.columns.roles.identity import (
    find_id_and_name,
    find_name,
    find_references,
)
from tropigui.formats.tables.columns.roles.times import (
    find_bare_lengths,
    find_dates,
    find_estimates,
    find_lengths,
    find_weights,
    finds_ends,
    is_arrows,
)
from tropigui.formats.tables.sheets import Row

_LATER = frozenset(["id", "name", "from", "to", "notes", "parent", "work", *ESTIMATES])


def find_roles(
    titles: Sequence[Title], rows: Sequence[Row], chosen: Mapping[int, str], is_whole: bool
) -> Roles:
    """Give each column its field, judging by `rows`: the first few, or all if `is_whole`."""
    cast = Casting(titles, rows, chosen, is_whole)
    if finds_ends(cast) and not is_arrows(cast):
        cast.by_titles(LINK_FIELDS)
        find_weights(cast)
        for name in [name for name in cast.has if name not in LINK_FIELDS]:
            del cast.has[name]
        return cast.roles
    cast.by_titles([x for x in (*TASK_FIELDS, *LINK_FIELDS) if x not in _LATER])
    find_estimates(cast)
    find_dates(cast)
    find_lengths(cast)
    find_id_and_name(cast)
    find_references(cast)
    find_name(cast)
    find_further_columns(cast)
    find_bare_lengths(cast)
    cast.by_titles(["notes", "work"])
    return cast.roles
