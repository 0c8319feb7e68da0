import os

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, Phase, settings

import osconfine as oc
from osconfine.cli import main

os.environ["MPLBACKEND"] = "Agg"
settings.register_profile(
    "seeded",
    phases=[Phase.generate],
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def ops():
    module = oc.load_opensees()
    module.wipe()
    yield module
    module.wipe()


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs the command in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return lambda *words: CliRunner().invoke(main, [str(word) for word in words], catch_exceptions=False)
