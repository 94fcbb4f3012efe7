"""A recording that was evaluated in blocks gives every sample on request."""

import numpy as np
import pytest

from toolgauge.measurement.recordings import series
from toolgauge.measurement.recordings.rereading import RecordedFile
from toolgauge.measurement.recordings.strains import read_strains
from toolgauge.study.acquisition import Wiring

WIRING = {"back": Wiring()}
TIME = np.arange(50_001) / 50_000
RIPPLE = 100.0 * (-1) ** np.arange(len(TIME))
"""Any block of samples would average it away."""


@pytest.fixture
def recording(tmp_path, monkeypatch):
    monkeypatch.setattr(series, "MOST_KEPT", 2**14)
    path, heading = tmp_path / "long.csv", "Time [s],back [microstrain]"
    np.savetxt(path, np.column_stack([TIME, RIPPLE]), "%.5f", ",", header=heading, comments="")
    return RecordedFile.of(path, WIRING, None, ()), read_strains(path, WIRING)


def test_every_sample_comes_back(recording):
    file, blocks = recording
    signals, warnings = file.every_sample(blocks)
    assert blocks.block == 4 and not warnings
    assert np.allclose(signals.time_s, TIME) and np.allclose(1e6 * signals.values[:, 0], RIPPLE)
    assert read_strains(file.path, WIRING).block == 4


@pytest.mark.parametrize("limit", ["MOST_ON_REQUEST", "MOST_ON_REQUEST_IN_ALL"])
def test_beyond_the_limit_the_blocks_come_with_a_warning(recording, monkeypatch, limit):
    monkeypatch.setattr(series, limit, 2**15)
    file, blocks = recording
    signals, (warning,) = file.every_sample(blocks)
    assert signals is blocks and "mean of 4 samples" in warning and "32,768" in warning


def test_a_file_that_has_changed_is_not_mixed_with_the_old_zero(recording):
    file, blocks = recording
    file.path.write_text("Time [s],back [microstrain]\n0,1\n", encoding="utf-8")
    assert "has changed" in file.every_sample(blocks)[1][0]
