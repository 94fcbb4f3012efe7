"""Faults that no check could reveal are said to be unchecked."""

import numpy as np
import pytest
from parts import drawn, rod
from sensors import BACK, PAIR, equation_49, evaluated, sensors

from toolgauge.measurement.forces.measuring import Instrument
from toolgauge.study.loads import Load
from toolgauge.study.trials import Trial

CELL = """
body: {step: rod.step, fixed: [{near_mm: [0, 60, 0]}], loaded: [{near_mm: [0, 0, 0]}]}
loads: [{fz_n: -100}]
gauges: {top: {point_mm: [0, 35, 6], direction: [0, 1, 0]}}
mesh: {size_mm: 5, estimate_error: false}
"""
STRAIN = 100 * 35 / (np.pi * 6**3 / 4) / 210_000  # F l / (E W)


@pytest.fixture(scope="module")
def weighed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cell")
    drawn(folder / "rod.step", lambda occ: rod(occ, (0, 0, 0), (0, 60, 0), 6))
    (folder / "study.yaml").write_text(CELL)
    cell = Instrument.of(folder)
    assert "my" in cell.study.axes.names  # As in a run, although there is no table of trials.
    return lambda strain, **more: cell.dynamometer.evaluate(
        Trial(trial="t", tool=cell.tool, strains={"top": strain}, **more)
    )


def unchecked(texts, opening=("The sign", "Whether")):
    return [text for text in texts if "unchecked" in text and text.startswith(opening)]


def test_the_sign_of_a_bodys_only_gauge_is_unchecked_until_a_load_is_known(weighed):
    result = weighed(STRAIN)
    assert "sign of 'top'" in unchecked(result.assumptions)[0] and not unchecked(result.warnings)
    assert not unchecked(weighed(STRAIN, known_load=Load(fz_n=-100)).assumptions)


def test_it_is_a_warning_if_the_other_sign_would_give_the_studys_load(weighed):
    (warning,) = unchecked(weighed(-STRAIN).warnings)
    assert "With 'top' reversed it would be Fz = -" in warning


def test_a_holders_pair_is_checked_by_the_direction_of_a_cut():
    strains = np.array([equation_49(1), equation_49(-1)]) @ (1000, 400)
    result = evaluated(sensors(), dict(zip(PAIR, strains, strict=True)))
    assert not unchecked([*result.assumptions, *result.warnings])


def test_a_silent_gauge_that_the_loads_hardly_strain_is_named():
    gauges = PAIR | {"left": BACK | {"face": "left"}}
    by_tool = sensors(gauges, loads=[{"cutting_n": 1000}])
    strains = np.array([equation_49(1), equation_49(-1), [0, 0]]) @ (1000, 0)
    result = evaluated(by_tool, dict(zip(gauges, strains, strict=True)))
    assert not result.doubts and "'left' can respond" in unchecked(result.assumptions)[0]
