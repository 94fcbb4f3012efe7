"""The manual's real recording gives what the page shows, and every one of its samples."""

import re
import shlex
import shutil
from pathlib import Path

import numpy as np
from command import in_process

from toolgauge.measurement.recordings import series

PAGE = Path(__file__).parents[2] / "docs" / "forces.md"


def test_the_command_prints_what_the_page_shows(shared_data, tmp_path, monkeypatch):
    study, command, shown = re.findall(r"```text\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)[:3]
    (tmp_path / "bar.yaml").write_text(study, encoding="utf-8")
    shutil.copy(shared_data / "strain/uconn_steel_700Hz.lvm", tmp_path / "steel_700Hz.lvm")

    def run():
        done = in_process(*shlex.split(command)[1:], cwd=tmp_path)
        return done.stdout + done.stderr, np.loadtxt(
            tmp_path / "push.csv", delimiter=",", skiprows=1
        )

    printed, rows = run()
    assert printed.split() == shown.split() and len(rows) == 138_600
    # As a long recording, whose cuts are found in blocks, it gives the same rows.
    monkeypatch.setattr(series, "MOST_KEPT", 2**16)
    np.testing.assert_allclose(run()[1], rows, atol=0.01)
