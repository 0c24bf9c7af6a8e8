"""A small network, and the command to set the package against."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

import crm_graphex as gx

ROOT = Path(__file__).parents[3]


@pytest.fixture(scope="session")
def edges():
    """About 150 nodes, numbered from 0 with none left out, and no loops."""
    pairs = gx.Mgg.rapid(1, 2, 12).simulate(seed=1).edges
    return np.unique(pairs[pairs[:, 0] != pairs[:, 1]], return_inverse=True)[1].reshape(-1, 2)


@pytest.fixture(scope="session")
def short():
    return {"seed": 1, "chains": 2, "warmup": 5, "draws": 8, "thin": 1, "predictive_graphs": 4}


@pytest.fixture(scope="session")
def fitted(edges, short):
    return gx.fit(edges, **short)


@pytest.fixture(scope="session")
def command():
    """Runs `graphex`, with keywords as its flags."""
    binary = os.environ.get("GRAPHEX_COMMAND", ROOT / "target/debug/graphex")

    def run(*arguments, **keywords):
        flags = [
            f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}")
            for name, value in keywords.items()
        ]
        done = subprocess.run([binary, *arguments, *flags], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run
