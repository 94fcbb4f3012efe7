import os

import pytest
from support import DATA, ROOT, compute, toolgauge

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # The test workers share the cores.


@pytest.fixture(scope="session")
def shared_data():
    """Other people's recordings, read in place."""
    if not DATA.is_dir():  # Not even CI can be expected to have them.
        pytest.skip("needs the folder of other people's files: ../shared/data, or $TOOLGAUGE_DATA")
    return DATA


@pytest.fixture(scope="session")
def computed(tmp_path_factory):
    """`computed(study_file, changes)`: the results as a `Run`, without Snakemake or a report.

    Quick, since tests share the meshes and solves that they have in common.
    """
    out = tmp_path_factory.mktemp("computed")
    return lambda study, changes=None: compute(study, out, changes)


@pytest.fixture(scope="session")
def thesis_results(tmp_path_factory, worker_id):
    """The results folder of a real run of the thesis study, with two of its tools. Read only."""
    base = tmp_path_factory.getbasetemp()
    out = (base if worker_id == "master" else base.parent) / "thesis"
    without = [f"--set=tools.{tool}=" for tool in ("NEG1", "POS1", "POS2")]
    done = toolgauge("run", ROOT / "examples/thesis/study.yaml", "--out", out, *without)
    assert done.returncode == 0, done.stderr
    return out
