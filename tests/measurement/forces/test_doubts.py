"""Ordinary mistakes are named, and sound trials are left alone. Strains are by eq. 49."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from sensors import BACK, FRONT, LOADS, PAIR, equation_49, evaluated, line, sensors

from toolgauge.measurement.calibration.calibrating import calibrate
from toolgauge.measurement.forces.doubts import study_doubts
from toolgauge.study.loads import Load
from toolgauge.study.study import Study

MATRIX = np.array([equation_49(1), equation_49(-1)])
SPARES = PAIR | {"upper back": BACK | {"at_mm": 60}, "upper front": FRONT | {"at_mm": 60}}
WITH_SPARES = np.vstack([MATRIX, equation_49(1, 116), equation_49(-1, 116)])


def named(values, gauges=PAIR):
    return dict(zip(gauges, values, strict=True))


def doubts(strains, gauges=PAIR, **options):
    return evaluated(sensors(gauges), named(strains, gauges), **options).doubts


def causes(found):
    return [(doubt.cause, *doubt.gauges) for doubt in found]


@pytest.mark.parametrize("forces", [(1000, 400), (50, 420), (1000, 0), (1000, -150), (0, 0)])
def test_any_real_cut_is_believed(forces):
    assert doubts(MATRIX @ forces) == doubts(WITH_SPARES @ forces, SPARES) == []


def test_gauges_that_are_bonded_within_their_tolerances_raise_no_alarm():
    by_tool, draw, alarms = sensors(SPARES), np.random.default_rng(0).normal, 0
    for _ in range(60):
        arms = draw([101, 101, 116, 116], 0.5) + draw(0, 0.5)
        real = [
            equation_49(s, arm, draw(3, 0.02)) for s, arm in zip((1, -1) * 2, arms, strict=True)
        ]
        strains = draw(1, 0.005, 4) * (real @ np.abs(draw([500, 300], 200)))
        alarms += len(evaluated(by_tool, named(strains, SPARES)).doubts)
    assert alarms == 0


@pytest.mark.parametrize("forces", [(1000, 400), (160, 293), (47, 270)])
@pytest.mark.parametrize("gauge", PAIR)
def test_a_reversed_gauge_is_named_with_the_forces_that_it_hides(gauge, forces):
    (doubt,) = doubts(MATRIX @ forces * [-1 if name == gauge else 1 for name in PAIR])
    assert (doubt.cause, doubt.gauges) == ("sign", (gauge,))
    assert (
        f"'{gauge}' is reversed, the result is Fc = {forces[0]} N, Ff = {forces[1]} N" in doubt.text
    )


def test_swapped_channels_and_leads_that_are_all_reversed():
    assert "'back' and 'front' are swapped" in doubts((MATRIX @ (1000, 400))[::-1])[0].text
    assert "every gauge is reversed" in doubts(-MATRIX @ (1000, 400))[0].text


def test_an_odd_load_is_believed_if_the_study_lists_it_or_the_table_knows_it():
    strains = named(MATRIX @ (0, 5000))
    assert evaluated(sensors(), strains).doubts
    assert not evaluated(sensors(loads=[{"feed_n": 100}]), strains).doubts
    assert not evaluated(sensors(), strains, known_load=Load(feed_n=5000)).doubts


def test_a_known_load_names_the_reversed_gauge():
    found = doubts(MATRIX @ (-300, 50) * [1, -1], known_load=Load(cutting_n=-300, feed_n=50))
    assert causes(found) == [("sign", "front")] and "misses the known load" in found[0].text


def test_a_reversed_side_gauge_shows_where_the_study_expects_a_passive_force():
    gauges = PAIR | {"left": BACK | {"face": "left"}}
    by_tool = sensors(gauges, loads=[{"cutting_n": 500, "feed_n": 500, "passive_n": 100}])
    strains = by_tool["NEU0"].nominal.fem @ (450, 500, 110)
    assert not evaluated(by_tool, named(strains, gauges)).doubts
    assert causes(evaluated(by_tool, named(strains * [1, 1, -1], gauges)).doubts) == [
        ("sign", "left")
    ]


def test_a_dead_gauge():
    back = (MATRIX @ (1000, 400))[0]
    assert causes(doubts([back, 3e-8])) == [("dead", "front")]
    # A gauge that the study's loads leave at rest is not dead.
    gauges = PAIR | {"sideways": BACK | {"face": "left", "bridge": "half-2"}}
    assert doubts([*MATRIX @ (1000, 400), 0], gauges) == []


def test_the_same_data_under_two_names():
    assert causes(doubts([-119e-6, -119e-6])) == [("same data", "back", "front")]
    back, front = MATRIX @ (1000, 400)
    assert doubts([back, front, front], PAIR | {"twin": FRONT}) == []


def test_spare_gauges_name_the_one_that_disagrees():
    strains = WITH_SPARES @ (1000, 400)
    (doubt,) = doubts(strains * [1, 1, 0.8, 1], SPARES)
    assert doubt.cause == "disagreement" and "upper back" in doubt.gauges
    assert "upper front" not in doubt.gauges
    assert causes(doubts(strains * [1, 1, 1, -1], SPARES)) == [("sign", "upper front")]


def test_strain_beyond_yield_or_the_gauges_limit_asks_for_the_unit():
    (doubt,) = doubts(MATRIX @ (133_000, 53_000))
    assert doubt.cause == "yield" and "mV/V" in doubt.text
    strains = MATRIX @ (25_000, 10_000)  # 3000 µε
    assert causes(doubts(strains)) == [("gauge limit", "back")]
    assert doubts(strains, design={"gauge_limit_microstrain": 5000}) == []
    assert doubts(strains, design={"yield_strength_mpa": 350})[0].cause == "yield"


def of_study(**keys):
    holder = {"width_mm": 20, "height_mm": 35, "free_length_mm": 85}
    return causes(study_doubts(Study(holder=holder, **keys)))


@pytest.mark.parametrize(
    ("modulus", "density", "odd"),
    [
        (30_458, 7800, True),  # Steel in ksi.
        (10_400, 2700, True),  # Aluminium in ksi.
        (21_000, None, True),  # Steel in kgf/mm².
        (210_000, 2700, True),
        (70_000, 7800, True),  # Aluminium's modulus with steel's density.
        (110_000, 2700, True),
        (210_000, 4430, True),
        (69_000, 7200, False),  # Grey iron, ASTM A48, in eCourses' Mechanics.
        (96_000, 8500, False),  # The softest brass of Gere's Mechanics of Materials.
        (116_000, 7530, False),  # Aluminium bronze, on FreeCAD's card for C95500.
        (70_000, None, False),
        (3500, None, False),
        (3500, 1240, False),
        (100_000, 8800, False),
        (620_000, 14_900, False),
    ],
)
def test_a_modulus_that_suits_no_metal(modulus, density, odd):
    material = {"youngs_modulus_mpa": modulus, "density_kg_m3": density}
    assert of_study(material=material) == [("modulus",)] * odd


def test_two_grids_need_their_bridge_named():
    gauge = BACK | {"pattern": "1-XY41-3/350"}
    gauges = {"unnamed": gauge, "named": gauge | {"bridge": "quarter"}, "single": FRONT}
    assert of_study(gauges=gauges) == [("bridge", "unnamed")]


BENDING, COMPRESSION = line(named(MATRIX[:, 0])), line(named(MATRIX[:, 1]), "compression")


@pytest.mark.parametrize(
    ("wrong", "cause", "words"),
    [
        (line(named(-MATRIX[:, 1]), "compression"), "reversed", "opposite sign"),
        (line(named(MATRIX[:, 1])), "direction", "those of compression, not of bending"),
    ],
)
def test_a_file_whose_weights_pulled_another_way_is_named_and_left_out(wrong, cause, words):
    lines = [BENDING, replace(wrong, name="comp.csv")]
    (fault,) = calibrate(lines, sensors()).diagnosis
    assert (fault.causes, fault.calibrations) == ([cause], ["comp.csv"]) and words in fault.text
    result = evaluated(sensors(), named(MATRIX @ (1000, 400)), lines)
    assert [force.value for force in result.measured] == approx([1000, 400])


def test_leads_that_are_reversed_in_every_file_are_corrected_by_the_calibration():
    lines = [line(named(-MATRIX[:, 0])), line(named(-MATRIX[:, 1]), "compression")]
    result = evaluated(sensors(), named(-MATRIX @ (1000, 400)), lines)
    assert [force.value for force in result.measured] == approx([1000, 400]) and not result.doubts


LONGER = np.array([equation_49(1, 111), equation_49(-1, 111)])


@pytest.mark.parametrize(
    ("real", "calibrated"),
    [
        (LONGER, LONGER),  # The overhang is 10 mm more than the study says.
        (MATRIX, 2.2046 * MATRIX),  # Kilograms were listed as pounds.
        (MATRIX, MATRIX / 9.80665),
        (np.array([LONGER[0], MATRIX[1]]),) * 2,  # One gauge is 10 mm out of place.
    ],
)
def test_intervals_widen_to_cover_the_truth_where_calibration_and_model_disagree(real, calibrated):
    noise = np.random.default_rng(0).normal(0, 1e-9, (len(LOADS), 2))
    lines = [line(named(calibrated[:, 0]), errors=noise)]
    result = evaluated(sensors(), named(real @ (1000, 400)), lines)
    assert {doubt.cause for doubt in result.doubts} == {"calibration"}
    for force, true in zip(result.measured, (1000, 400), strict=True):
        assert force.interval[0] < true < force.interval[1]


HALVES = {name: gauge | {"bridge": "half-1"} for name, gauge in PAIR.items()}


def weighed(real):
    """The result and the diagnosis for a holder that really has these sensitivities."""
    by_tool, lines = sensors(HALVES), [line(named(real[:, 0]))]
    result = evaluated(by_tool, named(real @ (1000, 400)), lines)
    for force, true in zip(result.measured, (1000, 400), strict=True):
        assert force.interval[0] < true < force.interval[1]
    return result, " ".join(fault.text for fault in calibrate(lines, by_tool).diagnosis)


@pytest.mark.parametrize(
    ("back", "front", "signs", "cause"),
    [
        ({"l_y": 131}, {"l_y": 131}, (1, 1), "overhang"),  # As if the software said quarter.
        ({"l_y": 66}, {"l_y": 66}, (1, 1), "overhang"),
        ({"l_y": 118}, {"l_y": 118}, (1, -1), "overhang"),
        ({"height": 25}, {"height": 25}, (1, 1), "section"),
        ({"l_y": 66}, {}, (1, 1), "at_mm about 10"),
    ],
)
def test_a_wrong_dimension_that_looks_like_wiring_is_still_named(back, front, signs, cause):
    real = np.array([signs[0] * equation_49(1, **back), signs[1] * equation_49(-1, **front)])
    result, diagnosis = weighed(real)
    assert {doubt.cause for doubt in result.doubts} == {"calibration"} and cause in diagnosis


def test_an_overhang_that_is_too_little_wrong_to_contradict_the_model_is_covered():
    result, diagnosis = weighed(np.array([equation_49(1, 106), equation_49(-1, 106)]))
    assert not diagnosis and not result.doubts and "wrong overhang" in result.assumptions[0]


def test_odd_gains_do_no_harm_once_every_load_is_calibrated():
    real = np.array([[0.94], [1.05]]) * MATRIX
    lines = [line(named(real[:, 0])), line(named(real[:, 1]), "compression")]
    assert calibrate(lines, sensors()).diagnosis
    result = evaluated(sensors(), named(real @ (1000, 400)), lines)
    assert not result.doubts and not result.force("feed").contributions["calibration against model"]
