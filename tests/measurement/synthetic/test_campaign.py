"""The synthetic campaign, from its recordings back to the forces that they were made from."""

import matplotlib.figure
import numpy as np
import pytest
from pytest import approx
from sensors import EXACT, PAIR, equation_49, sensors

from toolgauge.errors import InputError
from toolgauge.measurement.calibration.correction import Correction
from toolgauge.measurement.forces.measurement import Measurement
from toolgauge.measurement.forces.reading import Reading
from toolgauge.measurement.forces.recorded import read_recorded
from toolgauge.measurement.recordings.strains import read_strains
from toolgauge.measurement.recordings.writing import write_lvm, write_tdms
from toolgauge.measurement.synthetic.campaign import write_missing
from toolgauge.measurement.synthetic.recipe import Rig
from toolgauge.measurement.synthetic.signals import RATE_HZ, as_recorded, shaper_forces
from toolgauge.measurement.uncertainty.propagation import propagate
from toolgauge.report.blocks import Figure, Table, unfolded
from toolgauge.report.sections import calibration, forces, validation
from toolgauge.report.tables import csv_text
from toolgauge.study.acquisition import Wiring
from toolgauge.study.examples import copy_example

COARSE = {"mesh": {"size_mm": 6, "estimate_error": False}}
TWO_TOOLS = COARSE | {f"tools.{tool}": None for tool in ("NEG1", "POS1", "POS2")}
TRUE = {  # By the laws that synthetic.yaml states.
    f"synthetic {tool} f{h:.2f}": (
        3000 * h**0.75 * (1 - 0.015 * rake),
        1400 * h**0.4 * (1 - 0.03 * rake),
        750 * h**0.75 * (1 - 0.015 * rake),
    )
    for tool, rake, h in [("NEU0", 0, 0.02), ("NEU0", 0, 0.08), ("NEG2", -8.6, 0.06)]
}
WIRING = dict.fromkeys(PAIR, Wiring())


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """Three of the trials, one of them from an LVM file, then a damaged and a missing file."""
    study = copy_example("campaign", tmp_path_factory.mktemp("campaign"))
    table = study.with_name("trials.csv")
    lines = [t for t in table.read_text().splitlines() if t.split(",")[0] in ("trial", *TRUE)]
    table.write_text("\n".join([*lines, "damaged,NEU0,damaged.tdms", "lost,NEU0,lost.lvm"]))
    study.with_name("damaged.tdms").write_bytes(bytes(500))
    return study


@pytest.fixture(scope="module")
def run(study, computed):
    return computed(study, TWO_TOOLS)


def test_forces_come_back_within_two_percent(run):
    for row, (trial, true) in zip(
        forces.section(run).summary["forces"], TRUE.items(), strict=False
    ):
        assert (row["trial"], row["synthetic"], row["calibrated"]) == (trial, True, True)
        assert (row["cutting_n"], row["feed_n"], row["passive_n"]) == approx(true, rel=0.02)
        assert row["active_n"] == approx(np.hypot(*true[:2]), rel=0.02)
        assert not row["warnings"]
        assert 40 <= row["strokes"] <= 49  # One every 2.4 s from 3 s on.


def test_the_calibration_finds_the_gains_that_were_built_in(run):
    result = run.only("calibration")
    gains = {
        row["gauge"]: row["gain_beam"]
        for row in result["gains"]
        if row["direction"] != "compression" and row["gain_beam"]
    }
    assert gains == approx({"back": 0.988, "front": 1.01, "left": 0.995, "spare": 1.004}, abs=1e-3)
    assert result["diagnosis"] == result["warnings"] == []


def test_the_spare_gauge_makes_the_validation_independent(run):
    section = validation.section(run)
    independent = [row for row in section.summary["validation"] if row["independent"]]
    assert [row["gauge"] for row in independent] == ["back", "spare"] * 3
    assert [row["ratio"] for row in independent] == approx([0.988, 1.004] * 3, abs=0.005)
    assert section.checks[0].passed


def test_a_bad_file_names_itself_and_costs_nothing_else(run):
    section = forces.section(run)
    for row, file in zip(section.summary["forces"][3:], ["damaged.tdms", "lost.lvm"], strict=True):
        assert row["cutting_n"] is None and file in row["error"]
        assert sum(file in warning for warning in section.warnings) == 1


def test_strokes_and_time_histories_average_to_the_trial(run):
    result, section = forces.campaign_of(run).trials[0], forces.section(run)
    used = [stroke.forces[1] for stroke in result.strokes if stroke.used]
    assert np.mean(used) == approx(result.force("feed").value)
    history = np.genfromtxt(next(iter(section.files.values())), delimiter=",", names=True)
    mid_stroke = np.interp(3.45 + 2.4 * np.arange(48), history["time_s"], history["cutting_n"])
    assert mid_stroke.mean() == approx(TRUE[result.name][0], rel=0.02)


def test_all_that_is_shown_says_synthetic(run):
    for section in (module.section(run) for module in (calibration, forces, validation)):
        assert "synthetic" in section.findings[0] and "synthetic" in section.method
        for block in unfolded(section.blocks):
            if isinstance(block, Table) and block.name != "uncertainty-inputs":
                assert "synthetic" in block.caption and "synthetic" in csv_text(block), block.name
            if isinstance(block, Figure):
                drawing = matplotlib.figure.Figure()
                block.draw(drawing, **block.data)
                assert drawing.get_suptitle() == "Synthetic data", block.name


def test_with_no_usable_trial_the_run_fails(study, run, computed):
    study.with_name("bad.csv").write_text("trial,tool,file\na,NEU0,damaged.tdms")
    with pytest.raises(InputError, match=r"damaged\.tdms"):
        computed(study, TWO_TOOLS | {"trials": "bad.csv"})


def test_a_synthetic_calibration_on_real_trials_is_flagged(study, run, computed):
    study.with_name("real.csv").write_text("trial,tool,back,front\na,NEU0,-6.408e-6,2.728e-6")
    section = forces.section(computed(study, TWO_TOOLS | {"trials": "real.csv"}))
    assert "synthetic-bending.tdms' is synthetic, yet" in " ".join(section.warnings)
    budget = section.summary["force_budgets"][0]["contributions_n"]
    assert budget["stroke scatter"] is None and "not known" in section.findings[1]


def test_a_bad_staircase_is_left_out_with_a_warning(study, run, computed):
    without = computed(study, TWO_TOOLS | {"calibration.0.masses_kg": [0, 50, 100, 0]})
    section = calibration.section(without)
    assert "synthetic-bending.tdms' is left out" in section.warnings[0]
    assert {row["direction"] for row in section.summary["calibration"]} == {
        "compression",
        "sideways",
    }


def test_files_are_written_once_and_alike(study, run):
    file = study.parent / "recordings/synthetic-NEU0-0.02.tdms"
    content = file.read_bytes()
    file.write_bytes(b"the user's own")
    write_missing(study.parent, [file])
    assert file.read_bytes() == b"the user's own"
    file.unlink()
    write_missing(study.parent, [file])
    assert file.read_bytes() == content


@pytest.mark.parametrize(("write", "name"), [(write_tdms, "a.tdms"), (write_lvm, "a.lvm")])
def test_what_is_written_reads_back(write, name, tmp_path):
    values = np.random.default_rng(0).normal(2000, 3, (500, 2))
    write(
        tmp_path / name, dict(zip(PAIR, values.T, strict=True)), "microstrain", RATE_HZ, "Synthetic"
    )
    signals = read_strains(tmp_path / name, WIRING)
    assert 1e6 * signals.values == approx(values, abs=6e-4)
    assert signals.synthetic and signals.rate_hz == approx(RATE_HZ, rel=1e-4)


@pytest.mark.slow
def test_intervals_from_recordings_cover_the_truth_95_times_in_100(tmp_path):
    """The thesis's small forces, on an exactly known holder: only scatter and drift are left."""
    true, rig, file = np.array([70, 400]), Rig(duration_s=30), tmp_path / "cut.tdms"
    matrix, correction = (
        np.array([equation_49(1), equation_49(-1)]),
        Correction(sensors(PAIR, EXACT)),
    )
    covered = []
    for seed in range(200):
        random = np.random.default_rng(seed)
        strains = shaper_forces(np.append(true, 0), rig, random)[:, :2] @ matrix.T
        channels = dict(zip(PAIR, as_recorded(1e6 * strains, rig, random).T, strict=True))
        write_tdms(file, channels, "microstrain", RATE_HZ, "synthetic")
        reading = Reading.of_recording("cut", read_recorded(file, WIRING)[0], 0)
        budget = propagate(Measurement("NEU0", reading, correction).forces)
        covered.append(np.abs(budget.value[:2] - true) <= budget.expanded[:2])
    # Two and a half binomial standard deviations of 200 trials are 0.04.
    assert np.mean(covered, axis=0) == approx([0.95, 0.95], abs=0.04)
