"""The statistics that a spreadsheet's user writes under a recording are no samples."""

import pytest

from toolgauge.measurement.recordings.reading import open_recording


@pytest.mark.parametrize("rows", [12, 1200])
@pytest.mark.parametrize(
    "labels",
    [["Max"], ["Mean", "Min.", "Maximum", "Std Dev"], ["RMS", "Peak-to-peak", "Max [N]", "Range"]],
)
def test_they_are_left_out_with_a_warning(tmp_path, rows, labels):
    lines = ["Time [s],a [N],b [N]", *(f"{i / 100:.2f},{i % 2},2" for i in range(rows))]
    path = tmp_path / "cut.csv"
    path.write_text("\n".join([*lines, *(f"{s},99,99" for s in labels), ""]), encoding="utf-8")
    with open_recording(path) as recording:
        series = recording.channel("a").series
    assert (series.samples, series.mean) == (rows, 0.5)
    (warning,) = recording.warnings
    assert f"left out: {len(labels)}" in warning and labels[0] in warning
