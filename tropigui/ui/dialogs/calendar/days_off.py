"""The days that nearly everyone in a country has off. The `holidays` package is slow to import."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from tropigui.support.cancellation import Progress

_MOST_REGIONS = Fraction(2, 3)
_LANGUAGE = "en_US"
_CUSTOMARY = {
    "BR": ("optional", ("Carnival", "Corpus Christi")),
    "CA": ("optional", ("Boxing Day",)),
    "DK": ("optional", ("Christmas Eve", "New Year's Eve")),
    "HK": ("optional", ("Good Friday", "The day following Good Friday", "Easter Monday")),
    "JP": ("bank", ("Bank Holiday",)),
    "LI": ("bank", ("Good Friday", "Christmas Eve", "New Year's Eve")),
}
"""Days off by custom or agreement, which the package files among days that most people work."""
_WORKED_BY_MOST = {"CA": ("Remembrance Day",)}
"""Holidays of most regions, but not of those where most people live."""


@dataclass(frozen=True)
class Holidays:
    days_off: frozenset[date]
    days_worked: frozenset[date]
    """Weekend days that the country works in exchange for a day off."""


def countries(progress: Progress) -> dict[str, str]:
    from holidays.registry import COUNTRIES

    return {names[1]: module.replace("_", " ").title() for module, names in COUNTRIES.items()}


def regions(country: str, progress: Progress) -> dict[str, str]:
    from holidays import country_holidays

    aliases = country_holidays(country).get_subdivision_aliases()
    return {code: max(names, key=len, default=code) for code, names in aliases.items()}


def holidays_in(country: str, region: str | None, years: range, progress: Progress) -> Holidays:
    from holidays import country_holidays

    public = country_holidays(country, region, years, expand=False)
    days = {*public, *_customary(country, region, years)}
    if region is None:
        days |= _in_most_regions(country, years, progress)
    days_off = frozenset(day for day in days if day.year in years)
    worked = frozenset(day for day in public.weekend_workdays if day.year in years)
    return Holidays(days_off, worked - days_off)


def _named_days(
    country: str, region: str | None, years: range, category: str = "public"
) -> dict[date, str]:
    from holidays import country_holidays

    return country_holidays(
        country, region, years, expand=False, language=_LANGUAGE, categories=(category,)
    )


def _customary(country: str, region: str | None, years: range) -> set[date]:
    from holidays import country_holidays

    days: set[date] = set()
    if "de_facto" in country_holidays(country).supported_categories:
        days.update(_named_days(country, region, years, "de_facto"))
    if country in _CUSTOMARY:
        category, names = _CUSTOMARY[country]
        found = _named_days(country, region, years, category)
        days.update(day for day, name in found.items() if any(x in name for x in names))
    return days


def _in_most_regions(country: str, years: range, progress: Progress) -> set[date]:
    """The package's own national list has only the days that the law gives to every region."""
    codes, worked = regions(country, progress), _WORKED_BY_MOST.get(country, ())
    counts: Counter[date] = Counter()
    for done, code in enumerate(codes):
        progress(done / len(codes))
        found = _named_days(country, code, years)
        counts.update(day for day, name in found.items() if not name.startswith(worked))
    return {day for day, count in counts.items() if count > _MOST_REGIONS * len(codes)}
