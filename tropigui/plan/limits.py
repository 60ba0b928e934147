"""How large a plan may be. Within these limits no path length overflows 64 bits."""

from tropigui.plan.errors import PlanError

MAX_TASKS = 200_000
MAX_LINKS = 2_000_000
MAX_FILE_BYTES = 256 * 2**20
MAX_TICKS = 36_525 * 86_400_000  # 100 years
MAX_NESTING = 64
MAX_MATRIX_TASKS = 5_000


def check_counts(tasks: int = 0, links: int = 0) -> None:
    if tasks > MAX_TASKS:
        raise PlanError(f"more than the limit of {MAX_TASKS:,} tasks")
    if links > MAX_LINKS:
        raise PlanError(f"more than the limit of {MAX_LINKS:,} links")


def check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise PlanError(f"larger than the limit of {MAX_FILE_BYTES >> 20} MB")


def check_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise PlanError(f"nested deeper than the limit of {MAX_NESTING} levels")
