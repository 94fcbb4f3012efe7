"""Faults built into eq. 49 are named, and sound gauges are left alone."""

import numpy as np
import pytest
from sensors import BACK, LOADS, PAIR, equation_49, line, sensors

from toolgauge.measurement.calibration.diagnosis import diagnose

SOUND = {"back": equation_49(1), "front": equation_49(-1)}
HALVES = {name: gauge | {"bridge": "half-1"} for name, gauge in PAIR.items()}
CAREFUL = {"edge_offset_mm": 0.02, "load_position_mm": 0.02, "load_angle_deg": 0.01}


def faults(real, gauges=HALVES, directions=("bending",), uncertainty=None):
    lines = [
        line({gauge: per_newton[force] for gauge, per_newton in real.items()}, direction)
        for force, direction in enumerate(directions)
    ]
    return {fault.gauge: fault for fault in diagnose(lines, sensors(gauges, uncertainty))}


def test_sound_gauges_raise_no_alarm():
    by_tool, draw = sensors(), np.random.default_rng(0).normal
    alarms = 0
    for _ in range(40):
        scale, l_y = draw(1, 0.02) * draw(1, 0.005, 2), draw(101, 0.5) + draw(0, 0.5, 2)
        slopes = scale * [equation_49(1, l_y[0])[0], equation_49(-1, l_y[1])[0]]
        noise = draw(0, 1e-7, (len(LOADS), 2))
        alarms += len(diagnose([line(dict(zip(PAIR, slopes, strict=True)), errors=noise)], by_tool))
    assert alarms <= 1


@pytest.mark.parametrize(
    ("factor", "causes", "words"),
    [
        (1.3 / 2, ["bridge", "misplaced"], "the software set to half-2"),
        (1.3, ["bridge", "misplaced"], "the software set to quarter"),
        (1 / 1.3, ["bridge", "misplaced"], "the gauge wired as quarter"),
        (-1, ["sign"], "swapped leads"),
        (0.01, ["dead"], "broken lead"),
        (1e-3, ["unit"], "wrong unit"),
    ],
)
def test_wiring_faults(factor, causes, words):
    found = faults(SOUND | {"back": factor * SOUND["back"]})
    assert list(found) == ["back"] and found["back"].causes == causes
    assert words in found["back"].text


def test_a_wrong_sign_hides_no_other_fault():
    slopes = {"back": -0.65 * SOUND["back"][0], "front": SOUND["front"][0]}
    sign, rest = diagnose([line(slopes)], sensors(HALVES))
    assert (sign.causes, rest.causes) == (["sign"], ["bridge", "misplaced"])
    assert "0.65 times the FEM's strain, apart from the sign" in rest.text


def test_compression_rules_out_all_but_the_bridge_type():
    both = {"directions": ("bending", "compression"), "uncertainty": CAREFUL}
    assert faults(SOUND | {"back": 1.3 * SOUND["back"]}, **both)["back"].causes == ["bridge"]


def test_a_wrong_modulus_is_blamed_on_no_gauge():
    found = faults({gauge: 1.12 * per_newton for gauge, per_newton in SOUND.items()})
    assert list(found) == [None] and "modulus" in found[None].text


def test_bending_alone_leaves_three_explanations():
    found = faults(SOUND | {"front": equation_49(-1, l_y=95)})
    assert list(found) == ["front"]
    assert found["front"].causes == ["misplaced", "rotated", "gain"]
    assert "at_mm about 39, not 45" in found["front"].text


def test_compression_tells_a_misplaced_gauge_from_a_rotated_one():
    both = {"directions": ("bending", "compression"), "uncertainty": CAREFUL}
    misplaced = faults(SOUND | {"front": equation_49(-1, l_y=89)}, **both)["front"]
    assert misplaced.causes == ["misplaced"] and "about 33" in misplaced.text
    # Two grids at right angles, turned by θ, differ by cos 2θ as much.
    rotated = faults(SOUND | {"front": np.cos(np.radians(28)) * SOUND["front"]}, **both)["front"]
    assert "misplaced" not in rotated.causes and "by about 14°" in rotated.text


def test_a_side_gauge_off_the_neutral_line_shows_by_its_crosstalk():
    gauges = PAIR | {"left": BACK | {"face": "left"}}
    found = faults(SOUND | {"left": 3 / 17.5 * SOUND["front"]}, gauges)
    assert list(found) == ["left"] and "offset_mm about 3, not 0" in found["left"].text
