import os
import socket
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# The tests already fill the cores, so threads in the processes that they start would only wait for each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of reference data beside the checkout."""
    if not SHARED.is_dir():
        if os.environ.get("WENDEWERK_REQUIRE_SHARED"):
            pytest.fail("the reference data in ../shared is required but absent")
        pytest.skip("the reference data in ../shared is absent")
    return SHARED


@pytest.fixture(scope="session", autouse=True)
def _no_real_downloads(tmp_path_factory):
    """Point every download at a closed port of this machine, and the cache at a temporary folder."""
    with socket.socket() as closed, pytest.MonkeyPatch.context() as patch:
        closed.bind(("127.0.0.1", 0))  # held but not listening, so that no server can take the port
        for publisher in ("SMARD", "ENERGY_CHARTS", "OPEN_METEO"):
            patch.setenv(f"WENDEWERK_{publisher}_URL", f"http://127.0.0.1:{closed.getsockname()[1]}")
        patch.setenv("WENDEWERK_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("no_proxy", "127.0.0.1")
        yield
