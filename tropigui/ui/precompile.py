"""Compiling every kernel ahead of need."""

from importlib import import_module

from tropigui.analysis.shortening.flow_kernel import push
from tropigui.support import jit
from tropigui.support.idle_compiler import be_the_idle_compiler, compile_meanwhile

_MODULES = (
    "maxplus.path_kernels",
    "plan.time.clock_table",
    "schedule.solver.clocked_kernel",
    "ui.graph.routing.router",
    "analysis.levelling.searches.serial_kernel",
    "analysis.risk.outlook",
    "maxplus.sparse_star",
    "maxplus.star_kernels",
)


def compile_all(first: str | None = None) -> None:
    """Fill the cache. The idle compiler is told the kernel to do `first`, or any other word."""
    if first:
        be_the_idle_compiler()
    for name in _MODULES:
        import_module(f"tropigui.{name}")
    for kernel in sorted(jit.KERNELS, key=lambda x: (x is push, x.name != first)):
        kernel.compiled()


def fill_cache_meanwhile() -> None:
    # That kernel is compiled last. To look for it elsewhere would delay the window.
    if not (jit.caches_in_place() and push.is_cached):
        compile_meanwhile()
