"""One channel's gain is wrong. Strains are by eq. 49, and the study's load is 1000 and 400 N."""

import numpy as np
import pytest
from sensors import BACK, PAIR, equation_49, evaluated, line, sensors

from toolgauge.study.loads import Load

MATRIX = np.array([equation_49(1), equation_49(-1)])
BRIDGES = {"bend": BACK | {"bridge": "full-1"}, "axial": BACK | {"bridge": "full-3"}}


def pair(forces, gains=(1, 1), by_tool=None, **more):
    strains = dict(zip(PAIR, MATRIX @ forces * gains, strict=True))
    return evaluated(by_tool or sensors(), strains, **more)


@pytest.mark.parametrize(("gain", "doubted"), [(0.5, False), (1 / 1.3, False), (2, True)])
def test_a_wrong_bridge_type_is_named_with_its_factor_and_the_true_forces(gain, doubted):
    result = pair((1000, 400), (1, gain))
    (warning,) = result.warnings
    assert bool(result.doubts) == doubted
    assert (
        f"If 'front' reads {gain:.3g} times what it should, as with a wrong bridge type, the "
        "result is Fc = 1000 N, Ff = 400 N." in warning
    )


def test_a_known_load_gives_the_factor_of_a_loose_gauge():
    (doubt,) = pair((1000, 400), (0.62, 1), known_load=Load(cutting_n=1000, feed_n=400)).doubts
    assert doubt.gauges == ("back",) and "'back' reads 0.617 times" in doubt.text


def test_ploughing_is_not_doubted_and_is_left_alone_once_it_is_listed_or_calibrated():
    assert not pair((40, 280)).doubts
    between = [{"cutting_n": 1000}, {"cutting_n": 30, "feed_n": 300}]
    assert not pair((40, 280), by_tool=sensors(loads=between)).warnings
    assert not pair((300, 300), by_tool=sensors(loads=between)).warnings
    weighed = pair((40, 280), lines=[line(dict(zip(PAIR, MATRIX[:, 0], strict=True)))])
    assert not weighed.warnings and not weighed.assumptions


def test_a_sound_pair_is_told_what_a_modest_gain_error_would_do():
    result = pair((1000, 400))
    moved = 0.1 * abs(np.linalg.inv(MATRIX)[1, 0] * (MATRIX @ (1000, 400))[0])
    (said,) = result.assumptions
    assert not result.warnings and f"10 % in 'back' would move Ff by {moved:.3g} N" in said


def test_a_reversed_axial_bridge_is_named_although_the_feed_force_is_small():
    by_tool = sensors(BRIDGES)
    strains = by_tool["NEU0"].nominal.fem @ (1000, 150, 0) * (1, -1)
    (doubt,) = evaluated(by_tool, dict(zip(BRIDGES, strains, strict=True))).doubts
    assert (doubt.cause, doubt.gauges) == ("sign", ("axial",))


def test_ploughing_does_not_make_a_bending_bridge_look_dead():
    by_tool = sensors(BRIDGES | {"axial": BACK | {"face": "left", "bridge": "full-3"}})
    strains = by_tool["NEU0"].nominal.fem @ (190, 1300, 0)
    assert not evaluated(by_tool, dict(zip(BRIDGES, strains, strict=True))).doubts
