import os

import pytest
from hypothesis import HealthCheck, settings

# Seeded and quick by default; TORICGF_EXAMPLES=2000 searches further, from fresh seeds.
EXAMPLES = os.environ.get("TORICGF_EXAMPLES")
settings.register_profile(
    "toricgf",
    max_examples=int(EXAMPLES or 60),
    derandomize=not EXAMPLES,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("toricgf")


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the slow checks")


def pytest_collection_modifyitems(config, items):
    for item in items:
        if "slow" in item.keywords and not config.getoption("--slow"):
            item.add_marker(pytest.mark.skip(reason="needs --slow"))
