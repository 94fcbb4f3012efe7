import pickle
from contextlib import chdir

import pytest

from toolgauge.errors import InputError, RunError
from toolgauge.model.mesh import meshing


@pytest.fixture
def own_process():
    """A test asks for this if gmsh might crash in it. It then meshes as a run does."""


@pytest.fixture(autouse=True)
def meshing_in_process(request, monkeypatch, tmp_path_factory):
    """Starting a process for each CAD file takes longer than these small meshes do."""

    def sent(thing):
        return pickle.loads(pickle.dumps(thing))

    def here(work, subject):
        try:
            with chdir(tmp_path_factory.mktemp("scratch")):
                return sent(sent(work)())
        except (InputError, RunError) as error:
            raise sent(error) from None

    if "own_process" not in request.fixturenames:
        monkeypatch.setattr(meshing, "isolated", here)
