"""Every test runs offscreen, with its own settings and data folders, and seeded properties."""

import os

from hypothesis import HealthCheck, settings

from tests.seeds import examples

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["LANGUAGE"] = "en"

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=examples(100),
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
