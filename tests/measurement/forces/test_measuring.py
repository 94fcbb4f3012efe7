"""From one recording to forces, on a plain bar whose strains are beam theory's."""

import csv
import json

import numpy as np
import pytest
from browser import opened
from command import in_process
from pytest import approx
from sensors import PAIR, sensors

import toolgauge
from toolgauge.measurement.calibration.correction import Correction
from toolgauge.measurement.forces.channel_matrix import channel_matrix as channel_matrix_of
from toolgauge.measurement.forces.history import low_pass
from toolgauge.report.blocks import Figure, Table, unfolded
from toolgauge.report.opening import in_reading_order
from toolgauge.report.publishing import publish
from toolgauge.report.sections import channel_matrix, cutting, forces, overview, score, validation
from toolgauge.report.sections.known_loads import beyond_chance
from toolgauge.report.tables import cells, csv_text
from toolgauge.study.acquisition import Wiring

STUDY = """
holder: {width_mm: 12, height_mm: 20, free_length_mm: 100}
mesh: {size_mm: 6, estimate_error: false}
acquisition: {gauge_factor: 2, reference: {cutting_n: Fz, feed_n: -Fx}}
trials: trials.csv
"""
# -Fc y / (E W) on the back and the opposite in front, and -Ff / (E A) on both.
PER_NEWTON = np.array([[-50 / 800, -1 / 240], [50 / 800, -1 / 240]]) / 210_000
RATE_HZ, OFFSETS = 500, np.array([300, -120])


def write_recording(path, gains=(1, 1), reference_gain=1):
    """Eight strokes of 800 and 300 N that scatter by 3 %, with a dynamometer beside the gauges."""
    random, time = np.random.default_rng(0), np.arange(0, 26, 1 / RATE_HZ)
    size = random.normal(1, 0.03, 8)
    size /= size.mean()
    cutting = sum(s * (np.abs(time - 3 - 3 * i) < 0.5) for i, s in enumerate(size))
    loads = np.outer(cutting, [800, 300])
    strains = random.normal(1e6 * loads @ PER_NEWTON.T * gains + OFFSETS, 0.3)
    theirs = random.normal(reference_gain * loads * [0.001, -1] + [0.02, 5], [0.001, 1])
    heading = "Time [s],back [microstrain],front [microstrain],Fz [kN],Fx [N]"
    np.savetxt(
        path, np.column_stack([time, strains, theirs]), "%.6f", ",", header=heading, comments=""
    )
    return path


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bar")
    (folder / "study.yaml").write_text(STUDY)
    write_recording(folder / "sound.csv")
    write_recording(folder / "dead.csv", gains=(1, 0))
    (folder / "trials.csv").write_text("trial,file,feed_mm\nsound,sound.csv,0.1\ndead,dead.csv,0.2")
    return folder


@pytest.fixture(scope="module")
def run(folder, computed):
    return computed(folder)


def test_the_library_gives_the_true_forces_and_the_same_as_a_run(folder, run):
    cut = toolgauge.evaluate(folder, folder / "sound.csv")
    assert cut.forces == approx({"cutting_n": 800, "feed_n": 300}, abs=6)
    assert not cut.doubted and cut.warnings == []
    row = forces.section(run).summary["forces"][0]
    assert cut.forces == approx({key: row[key] for key in cut.forces}, rel=1e-6)
    assert cut.uncertainties == approx({key: row[f"u_{key}"] for key in cut.forces}, rel=1e-6)


def test_the_command_writes_every_sample_and_spares_its_inputs(folder, tmp_path):
    file, recording = tmp_path / "forces.csv", folder / "sound.csv"
    done = in_process("forces", folder, recording, "--json", "--csv", file, "--low-pass-hz", 20)
    assert json.loads(done.stdout)["forces"][0]["cutting_n"] == approx(800, abs=2)
    history = np.genfromtxt(file, delimiter=",", names=True)
    assert history.dtype.names == ("time_s", "cutting_n", "feed_n") and len(history) == 26 * RATE_HZ
    assert np.abs(history["cutting_n"][: 2 * RATE_HZ]).max() < 1
    for own in (recording, folder / "study.yaml"):
        content = own.read_bytes()
        assert in_process("forces", folder, recording, "--csv", own).returncode == 2
        assert own.read_bytes() == content


def test_the_low_pass_delays_nothing_and_halves_the_amplitude_at_its_cut_off():
    time = np.arange(0, 4, 0.001)
    slow, edge, fast = (np.sin(2 * np.pi * hz * time) for hz in (2, 20, 200))
    assert low_pass(slow + edge + fast, 1000, 20)[500:-500] == approx(
        (slow + edge / 2)[500:-500], abs=1e-3
    )
    with pytest.raises(toolgauge.InputError, match="below 500 Hz"):
        low_pass(slow, 1000, 600)


def test_a_reference_gives_the_known_load_and_the_shared_scatter_drops_out(run):
    summary = validation.section(run).summary
    assert {row["basis"] for row in summary["validation"]} == {"known load"}
    ours, feed = summary["known_loads"][:2]
    assert (ours["known"], feed["known"]) == approx((800, 300), abs=0.5) and ours["consistent"]
    # 2 % of modulus, 1 % of reference, 1 % of lever, and the rest; the strokes would add 1 %.
    assert ours["u_error"] == approx(0.0259 * 800, rel=0.03)


def test_a_reference_that_disagrees_puts_the_forces_in_doubt(folder, tmp_path):
    cut = toolgauge.evaluate(folder, write_recording(tmp_path / "a.csv", reference_gain=1.2))
    assert cut.doubted and "misses the reference dynamometer" in cut.warnings[0]


@pytest.mark.parametrize(
    ("reference", "gain", "words"),
    [
        ({"cutting_n": "Fz", "feed_n": "Fx"}, 1, "our Ff is minus its Ff"),
        ({"cutting_n": "Fx", "feed_n": "Fz"}, 1, "our Fc is its Ff and our Ff is minus its Fc"),
        ({"cutting_n": "Fz", "feed_n": "-Fx"}, 2, "Each of these is 0.5 times"),
    ],
)
def test_a_slip_in_the_reference_is_not_blamed_on_a_gauge(folder, tmp_path, reference, gain, words):
    recording = write_recording(tmp_path / "a.csv", reference_gain=gain)
    cut = toolgauge.evaluate(folder, recording, changes={"acquisition.reference": reference})
    assert words in cut.warnings[0] and "what it should" not in cut.warnings[0]


def test_a_doubted_force_is_marked_wherever_it_is_shown(run):
    section, mechanics = forces.section(run), cutting.section(run)
    assert [row["doubted"] for row in section.summary["forces"]] == [False, True]
    assert "'front' shows no cut" in section.warnings[0] and "doubted" in section.findings[0]
    assert "doubted" in section.key_numbers[1].label and not section.checks[0].passed
    assert "doubted" in section.files["tables/force-time-dead.csv"].read_text()[:60]
    assert "built-up" not in " ".join(mechanics.warnings) and "doubted" in mechanics.findings[0]
    assert [row["doubted"] for row in mechanics.summary["cutting"]] == [False, True]
    assert {row["doubted"] for row in mechanics.summary["kienzle"]} == {True}
    for block in unfolded([*section.blocks, *mechanics.blocks]):
        if isinstance(block, Table | Figure) and block.name != "uncertainty-inputs":
            assert "Doubted forces in trial 'dead'" in block.caption, block.name
            assert isinstance(block, Figure) or "doubted" in csv_text(block)


def test_the_forces_open_the_report_and_each_trial_can_be_zoomed(run, tmp_path):
    sections = [build(run) for build in (overview.section, score.section, forces.section)]
    publish("Bar", "", in_reading_order(sections), tmp_path, "", 1)
    with opened(tmp_path / "report.html", viewport={"width": 1366, "height": 768}) as page:
        assert page.inner_text(".lead p").startswith("Forces. In 2 trials")
        for part in (".lead img", ".opening .drawing", ".verdict"):
            box = page.locator(part).bounding_box()
            assert box["y"] + box["height"] < 768

        def shown():
            return page.evaluate("document.getElementById('force-chart').chart.getOption()")

        page.click("#force-in")
        zoom, curve = shown()["dataZoom"][0], np.array(shown()["series"][1]["data"])
        assert zoom["end"] - zoom["start"] == approx(100 / 3)
        # The strokes of 800 N scatter by 3 %, and the tool is idle between them.
        assert np.interp([3, 4.5], *curve.T) == approx([800, 0], abs=40)
        page.select_option("#force-trial", "dead")
        assert "(doubted)" in shown()["title"][0]["text"]


def test_the_exported_matrix_turns_raw_channels_into_forces(run):
    (table,) = (block for block in channel_matrix.section(run).blocks if isinstance(block, Table))
    microstrain = 1e6 * PER_NEWTON @ (800, 300) + OFFSETS
    channels = {"microstrain": microstrain, "mV/V": -2 / 4 * microstrain / 1000}  # NI: -k ε / 4
    rows = list(csv.DictReader(csv_text(table).splitlines()))
    assert len(rows) == 4 and cells(table)[0][:2] == ["Cutting force", "microstrain"]
    for row in rows:
        coefficients = [float(row["per back"]), float(row["per front"])]
        load = coefficients @ channels[row["channel_unit"]] + float(row["offset"])
        assert load == approx({"cutting_n": 800, "feed_n": 300}[row["load"]], abs=8)


def test_the_matrix_gives_no_force_at_a_large_offset_of_a_quarter_bridge():
    readings = np.array([2.0, -3.0])
    strains = -4e-3 * readings / (2 * (1 + 2e-3 * readings))  # NI: -4 Vr / (k (1 + 2 Vr))
    wiring, zeros = (
        dict.fromkeys(PAIR, Wiring(gauge_factor=2)),
        dict(zip(PAIR, strains, strict=True)),
    )
    rows = channel_matrix_of(Correction(sensors()), "NEU0", wiring, zeros)
    at_rest = [
        r.offset + readings @ list(r.coefficients.values())
        for r in rows
        if r.channel_unit == "mV/V"
    ]
    assert at_rest == approx([0, 0], abs=1e-3)


def test_the_matrix_follows_counts_reversed_leads_and_a_shunt():
    def coefficients(**keys):
        wiring = dict.fromkeys(PAIR, Wiring(gauge_factor=2, **keys))
        rows = channel_matrix_of(Correction(sensors()), "NEU0", wiring, {})
        return {row.channel_unit: row.coefficients["back"] for row in rows if row.load == "feed"}

    # Ff = -E A (back + front) / 2 is 73.5 N for each microstrain of compression.
    assert coefficients(reversed=True) == approx({"microstrain": 73.5, "mV/V": -2000 * 73.5})
    assert coefficients(unit="counts", microstrain_per_count=0.01) == approx({"counts": -0.735})
    # 100 kΩ across 350 Ω gives 0.8735 mV/V. Read 2 % low, it fits no other unit.
    shunt = {"resistance_ohm": 350, "shunt_ohm": 100_000, "shunt_reading": 0.8735 / 1.02}
    assert coefficients(**shunt) == approx({"mV/V": 1.02 * 2000 * 73.5}, rel=1e-3)


def test_one_gross_miss_fails_the_validation_however_many_agree():
    def rows(worst):
        errors = [worst, *[0] * 19]
        return [{"e": e, "u": 1, "coverage_factor": 2, "consistent": abs(e) <= 2} for e in errors]

    assert not beyond_chance(rows(3), "e", "u") and beyond_chance(rows(-5), "e", "u")
