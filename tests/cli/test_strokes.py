import json

import numpy as np
import pytest
from command import in_process
from pytest import approx
from recorded import write_tdms
from shaper import Shaper

from toolgauge.measurement.cuts.listing import list_strokes


def test_strokes_as_a_table(tmp_path):
    signals, _ = Shaper(seconds=16, last=0, noise=0.01, drift=0).record()
    file = write_tdms(
        tmp_path / "a.tdms", dict(zip(("back", "front"), signals.values.T, strict=True))
    )
    lines = in_process(
        "strokes", file, "--channel", "FRONT", "--channel", "back"
    ).stdout.splitlines()
    assert [float(cell) for cell in lines[1].split()[:5]] == approx(
        [1, 3.1, 4.1, 3.5, -9], abs=0.01
    )
    assert "no: cut off" in lines[6] and "Used: 5 of 6." in lines


def test_the_real_turning_record_has_one_cut_of_the_published_force(shared_data):
    file = shared_data / "cutting/turning_f416_a100.lvm"
    (cut,) = json.loads(in_process("strokes", file, "--channel", "Fz", "--json").stdout)["strokes"]
    # The author's table gives 725.633 N; the force passes half of that at 1.034 and 5.158 s.
    assert cut["used"] and cut["mean"] == approx(725.6, rel=0.03)
    assert (cut["start_s"], cut["end_s"]) == approx((1.034, 5.158), abs=0.01)
    for names in (["Fx"], ["Fy"], ["Fx", "Fy", "Fz", "Taco"]):
        assert [cut.reason for cut in list_strokes(file, names).analysis.cuts] == [""]


def test_the_struck_bar_and_the_scratch_test_have_no_stroke(shared_data):
    assert list_strokes(shared_data / "strain/uconn_steel_700Hz.lvm", []).analysis.cuts == []
    assert (
        list_strokes(shared_data / "cutting/scratch_12N_45steel.xlsx", ["Ft"]).analysis.cuts == []
    )


@pytest.mark.parametrize(
    ("run", "cuts", "steady"),
    [
        (1, 1, (-6.02, -7.86, 0.08)),
        (2, 1, (-7.25, -11.16, -3.86)),
        (4, 2, (-14.62, -28.00, -9.12)),
        (7, 1, (-22.81, -56.73, -25.60)),
    ],
)
def test_real_milling_passes_have_their_steady_forces(shared_data, run, cuts, steady):
    """The forces are numpy's means over the level parts of a plot, which the data's notes list."""
    file = shared_data / f"dynamometer/dynoware_milling_{run}.csv"
    found = list_strokes(file, ["Fx", "Fy", "Fz"]).analysis
    assert len(found.cuts) == cuts and not found.doubts
    assert found.average.mean == approx(steady, abs=0.03 * np.abs(steady).max())


def test_a_real_excerpt_has_no_force_but_its_authors_plain_mean(shared_data):
    file, names = shared_data / "dynamometer/dynoware_slotting_f300.csv", ["Fx", "Fy", "Fz"]
    assert "no idle time" in list_strokes(file, names).analysis.refusal.cause
    plain = list_strokes(file, names, plain=True).analysis
    assert plain.average.mean == approx([63.02, -39.80, 55.72], abs=0.01)


def test_a_real_load_that_is_put_on_eight_times_and_a_real_broaching_stroke(shared_data):
    """The values are those of the data's notes."""
    load = list_strokes(shared_data / "rigs/load_on_off_8_times.csv", ["tal ()"]).analysis
    assert [cut.means[0] for cut in load.cuts] == approx([-3.891e6] * 8, rel=0.01)
    file = shared_data / "rigs/broaching_drive_torque_2.csv"
    broach = list_strokes(file, ["V.PLC.R[201]"]).analysis
    assert broach.average.mean == approx([-9.5], rel=0.03)
    assert "does not keep to one level" in broach.doubts[0]


def test_with_no_idle_time_the_user_asks_for_the_plain_mean_or_gives_the_zero(tmp_path):
    time = np.arange(3000) / 1000
    force = 60 + 30 * np.sin(200 * np.pi * time) + np.random.default_rng(0).normal(size=3000)
    file = tmp_path / "excerpt.csv"
    np.savetxt(file, np.c_[time, force], "%.4f", ",", header="Time [s],F [N]", comments="")

    def mean(*options):
        return json.loads(in_process("strokes", file, "--json", *options).stdout)["channels"][0]

    assert mean()["mean"] is None
    assert mean("--plain-mean")["mean"] == approx(force.mean(), abs=1e-3)
    assert mean("--zero", "-5")["mean"] == approx(65, abs=0.1)
    refused = in_process("strokes", file, "--windows", "1-2")
    assert refused.returncode == 2 and "no idle time" in refused.stderr


def test_the_plot_is_written_but_never_over_a_file_of_the_users(tmp_path):
    signals, _ = Shaper(seconds=16).record()
    file = write_tdms(tmp_path / "a.tdms", {"back": signals.values[:, 0]})
    assert in_process("strokes", file, "--plot", tmp_path / "a.svg").returncode == 0
    assert "Zero line" in (tmp_path / "a.svg").read_text(encoding="utf-8")
    (tmp_path / "mine.png").write_text("mine", encoding="utf-8")
    assert in_process("strokes", file, "--plot", tmp_path / "mine.png").returncode == 2
    assert (tmp_path / "mine.png").read_text(encoding="utf-8") == "mine"


def test_a_force_that_is_least_during_its_cuts_is_doubted_and_a_strain_is_not(tmp_path):
    time = np.arange(0, 30, 0.002)
    load = np.interp(time, [8, 8.5, 12, 12.5], [100, 35, 35, 100])
    load += np.random.default_rng(0).normal(size=len(time))
    for unit, doubts in (("N", 1), ("microstrain", 0)):
        file, header = tmp_path / f"{unit}.csv", f"Time [s],F [{unit}]"
        np.savetxt(file, np.c_[time, load], "%.4f", ",", header=header, comments="")
        assert len(list_strokes(file, []).analysis.doubts) == doubts


def test_the_time_that_was_taken_as_unloaded_is_stated_with_the_mean(tmp_path):
    """A smooth sag in a strain that never lets go looks just like a cut on an offset."""
    time = np.arange(0, 30, 0.002)
    load = np.interp(time, [8, 8.5, 12, 12.5], [100, 35, 35, 100])
    load += np.random.default_rng(0).normal(size=len(time))
    file, header = tmp_path / "sag.csv", "Time [s],back [microstrain]"
    np.savetxt(file, np.c_[time, load], "%.4f", ",", header=header, comments="")
    assert "wrong if the tool bore a load then" in in_process("strokes", file).stdout
