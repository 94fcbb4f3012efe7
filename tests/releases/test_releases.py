"""The example studies of earlier releases, with the results that those releases gave."""

import gzip
import json
import shutil
from pathlib import Path

import pytest
from bar_study import STACKED_TEE
from support import leaves

import toolgauge

EXAMPLES = sorted(Path(__file__).parent.glob("*/examples/*"))
each_example = pytest.mark.parametrize("example", EXAMPLES, ids=lambda p: f"{p.parts[-3]}-{p.name}")

AS_RELEASED = {"1-XY41-3/350": STACKED_TEE | {"resistance_ohm": 350}}
"""Release 5237e3b took this V for a tee. With that undone, its numbers must come back."""
CORRECTED = (
    "provenance",
    "checks",
    "warnings",
    "mv_per_v_per_kn",  # It had the opposite sign to NI's.
    "solves.imbalance",  # It is round-off.
    *("force_budgets", ".u_"),  # Tolerances now enter through the FEM, and the zero's steps count.
    *("stress_radius_mm", "tool_stress"),  # The radius now follows the wall.
    *("layout.", "designs.", "sweep.confirmation"),  # The search now places arms freely.
)
"""The keys whose values have been corrected or reworded since."""
FROM_CUTS = ("recordings.", "forces.", "validation.", "cutting", "kienzle.", "shear_angle_rel")
"""Cuts are now averaged over their steady level. So forces from recordings need only stay within
the standard uncertainty that the release stated."""


def keys_of(path):
    return ".".join(key for key in path if isinstance(key, str))


@each_example
def test_a_released_study_opens(example):
    study = toolgauge.load_study(example)
    assert study.format == 1 and study.gauges


@pytest.mark.slow
@each_example
def test_a_released_study_keeps_its_keys_files_and_numbers(example, tmp_path):
    shutil.copytree(example.parents[1], tmp_path, dirs_exist_ok=True)
    study = tmp_path / "examples" / example.name
    with (study / "study.yaml").open("a", encoding="utf-8") as file:
        # Synthetic recordings are made for the study as it is written.
        print(f"\npatterns: {json.dumps(AS_RELEASED)}", file=file)
    now = dict(leaves(toolgauge.run_study(study)))
    then = dict(leaves(json.loads(gzip.decompress((example / "summary.json.gz").read_bytes()))))

    files = (example / "files.txt").read_text(encoding="utf-8").split()
    assert [file for file in files if not (study / "results" / file).is_file()] == []
    gone = set(map(keys_of, then)) - set(map(keys_of, now)) - {"warnings"}
    assert [key for key in gone if ".gauges." not in key] == []  # A search names its gauges.

    corrected = CORRECTED
    if ("recordings", 0, "file") in then:
        corrected += FROM_CUTS
        for path, u in then.items():
            if keys_of(path) in ("forces.u_cutting_n", "forces.u_feed_n", "forces.u_passive_n"):
                force = (*path[:-1], path[-1].removeprefix("u_"))
                assert now[force] == pytest.approx(then[force], abs=u), force

    largest = {}
    for path, value in then.items():
        if isinstance(value, float):
            largest[keys_of(path)] = max(abs(value), largest.get(keys_of(path), 0))
    moved = {
        keys_of(path): (value, now.get(path))
        for path, value in then.items()
        if isinstance(value, float) and not any(key in keys_of(path) for key in corrected)
        if now.get(path) != pytest.approx(value, abs=1e-4 * largest[keys_of(path)] + 1e-14)
    }
    assert not moved, "\n".join(f"{key}: {values}" for key, values in moved.items())
