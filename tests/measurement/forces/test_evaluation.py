"""Which loads a layout gives, and what is said of the result. Strains are by eq. 49."""

import numpy as np
import pytest
from pytest import approx
from sensors import BACK, EXACT, FRONT, PAIR, equation_49, evaluated, sensors

LEFT, RIGHT = BACK | {"face": "left"}, BACK | {"face": "right"}
SHEAR = LEFT | {"angle_deg": 45, "bridge": "half-1"}
BENDING = BACK | {"bridge": "full-1"}


def under(forces, gauges=PAIR, **keys):
    by_tool = sensors(gauges, **keys)
    return evaluated(by_tool, dict(zip(gauges, by_tool["NEU0"].nominal.fem @ forces, strict=True)))


@pytest.mark.parametrize(
    ("gauges", "names"),
    [
        ([BACK], "cutting"),
        ([BACK, BACK], "cutting"),
        ([BACK, BACK | {"angle_deg": 90}], "cutting"),
        ([LEFT, RIGHT], "feed passive"),
        ([BACK, FRONT], "cutting feed"),
        ([BACK, SHEAR], "cutting feed"),
        ([BACK, FRONT, BACK | {"at_mm": 60}], "cutting feed"),
        ([BACK, FRONT, LEFT], "cutting feed passive"),
        ([BACK | {"offset_mm": 5}, BACK | {"offset_mm": -5}, FRONT], "cutting feed passive"),
    ],
)
def test_forces_that_a_layout_can_tell_apart(gauges, names):
    result = under((1000, 400, 0), {str(i): gauge for i, gauge in enumerate(gauges)})
    assert [force.name for force in result.measured] == names.split()
    assert not result.doubts


def test_a_single_bending_bridge_gives_its_one_force_and_budgets_the_other():
    # The edge is 3 mm off the axis, so the feed force takes 3 / 101 of itself off the reading.
    result = under((1000, 400, 0), {"bending": BENDING}, uncertainty=EXACT)
    row, found = result.row(), 1000 - 400 * 3 / 101
    assert (row["cutting_n"], row["feed_n"], row["active_n"]) == (approx(found), None, None)
    assert row["u_cutting_n"] == approx(0.4 * found * 3 / 101) and not row["warnings"]
    ploughing = under((70, 400, 0), {"b": BENDING}, loads=[{"cutting_n": 70, "feed_n": 400}])
    assert "feel the feed force but cannot measure it" in ploughing.notes[0]
    assert ploughing.forces[0].interval[1] > 70


def test_four_gauges_give_three_forces_by_least_squares():
    # Fp along +X stretches the left face: Fp L_Y / W, with W = 35 × 20² / 6.
    axial, sideways = -400 / 700 / 210_000, 30 * 101 / (35 * 20**2 / 6) / 210_000
    back, front = (equation_49(side) @ (70, 400) for side in (1, -1))
    strains = np.array([back, front, axial + sideways, axial - sideways])
    strains += 1e-6 * np.array([1, 1, -1, -1])  # No load causes this, so the fit ignores it.
    gauges = PAIR | {"left": LEFT, "right": RIGHT}
    result = evaluated(sensors(gauges), dict(zip(gauges, strains, strict=True)))
    assert [force.value for force in result.forces] == approx([70, 400, 30, np.hypot(70, 400)])


def test_a_passive_force_is_a_warning_only_where_the_study_expects_one():
    # Grids 1 mm off the centre lines read Fp L_Y x / I, which is 3.03 times as much as Ff / A.
    gauges = {name: gauge | {"offset_mm": 1} for name, gauge in PAIR.items()}
    stated = under((1000, 400, 0), gauges)
    assert not stated.warnings and "reads as 3 N of the feed force" in stated.assumptions[0]
    oblique = [{"cutting_n": 1000, "feed_n": 400, "passive_n": 100}]
    result = under((1000, 400, 100), gauges, loads=oblique)
    low, high = result.force("feed").interval
    assert result.warnings == stated.assumptions[:1] and low < 400 < high


def test_notes():
    assert under((70, 400, 0), loads=[{"cutting_n": 50, "feed_n": 350}]).warnings == []
    assert "zero within its uncertainty" in under((-0.2, 400, 0)).notes[0]
    assert "feel the passive force" in under((70, 400, 0), {"back": BACK, "left": LEFT}).notes[0]
    assert "barely" in under((70, 400, 0), {"a": BACK, "b": BACK | {"at_mm": 70}}).notes[0]
