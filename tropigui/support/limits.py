"""How large a plan may be. Within these limits no path length overflows 64 bits."""

from tropigui.support.errors import PlanError
from tropigui.support.translation import N_, tr

MAX_TASKS = 200_000
MAX_LINKS = 2_000_000
MAX_MEASURE = 2_000_000
MAX_PHASES = 200_000
MAX_RESOURCES = 10_000
MAX_USES = 2_000_000
MAX_CALENDARS = 1_000
MAX_BASELINES = 20
MAX_OWN_COLUMNS = 500
MAX_LAYOUTS = 200
MAX_AMOUNT = 10**9  # In hundredths.
MAX_MONEY = 10**14  # In whole units of the currency.
MAX_RISKS = 1_000
MAX_FACTOR = 100  # By which a risk or the uncertainty multiplies a duration.
MAX_RUNS = 10_000_000
MAX_POSITION = 10**9
MAX_FILE_BYTES = 256 * 2**20
MAX_TICKS = 36_525 * 86_400_000  # 100 years
MAX_NESTING = 64
MAX_MATRIX_TASKS = 5_000


def check_counts(tasks: int = 0, links: int = 0) -> None:
    check_count(tasks, MAX_TASKS, N_("tasks"))
    check_count(links, MAX_LINKS, N_("links"))


def check_measure(entries: int) -> None:
    check_count(entries, MAX_MEASURE, N_("entries of a measure"))


def check_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise PlanError(tr("more than the limit of {limit:,} {what}", limit=limit, what=tr(what)))


def check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise PlanError(tr("larger than the limit of {limit} MB", limit=MAX_FILE_BYTES >> 20))


def check_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise PlanError(tr("nested deeper than the limit of {limit} levels", limit=MAX_NESTING))
