"""How many random cases a test tries: a third by default, and all with `TROPIGUI_ALL_SEEDS=1`."""

import os

_SHARE = 1 if os.environ.get("TROPIGUI_ALL_SEEDS") else 3


def examples(count):
    return max(-(-count // _SHARE), min(count, 2))


def seeds(count):
    return range(examples(count))
