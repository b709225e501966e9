"""Hypothesis profiles for the paper's statements; HYPOTHESIS_PROFILE=deep picks the long one.

They are applied by `cases.for_all`, so that other tests keep their own settings.
"""

from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick",
    max_examples=12,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile("deep", settings.get_profile("quick"), max_examples=60)
