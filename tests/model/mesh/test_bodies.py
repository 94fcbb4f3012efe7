import os
from functools import partial
from math import pi

import numpy as np
import pytest
from holders import volumes
from parts import bar_with_insert, binocular, box, drawn, link, meshed, near, wheel
from pytest import approx

from toolgauge.errors import InputError, RunError
from toolgauge.model.geometry.body import solid_body
from toolgauge.model.mesh import isolation, meshing
from toolgauge.model.mesh.body_solids import prepare_body
from toolgauge.model.mesh.mesh import Mesh
from toolgauge.model.mesh.session import gmsh_session
from toolgauge.study.body import BodyKeys

ENDS = {"fixed": near(0, 40, 0), "loaded": near(0, 0, 0)}
INSERT = {"tool": {"solids": 2, "material": {}}}


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("parts")
    draws = (bar_with_insert, binocular, link, wheel)
    return {draw: drawn(folder / f"{draw.__name__}.step", draw) for draw in draws}


def loaded_area(file, **keys):
    with gmsh_session() as gmsh:
        solids = prepare_body(gmsh, solid_body(BodyKeys.model_validate({"step": file, **keys})))
        return sum(gmsh.model.occ.getMass(*face) for face in solids.loaded)


def test_a_hole_in_two_halves_is_loaded_whole_and_is_one_patch(files, tmp_path):
    mesh = meshed(files[link], fixed=near(0, 50, 0), loaded=near(0, 0, 3.9))
    assert mesh.load_at == approx([0, 0, 0], abs=1e-3)
    in_hole = (np.abs(np.hypot(*mesh.points[mesh.skin, 1:].T) - 4) < 0.1).all(axis=0)
    assert len(set(mesh.skin_patch[in_hole])) == 1
    assert mesh.points[mesh.support, 1] == approx(50)
    fixed = np.isin(mesh.skin, mesh.support).all(axis=1)
    assert set(mesh.skin_patch[fixed]) == set(mesh.barred_patches)
    mesh.save(tmp_path / "mesh.npz")
    again = Mesh.load(tmp_path / "mesh.npz")
    assert (again.counted_elements, again.warnings) == (len(mesh.tets), ())


@pytest.mark.parametrize(
    ("choice", "area"),
    [
        (near(0, 0, 0), pi * 8 * 8),
        ({"y_mm": [-5, 5]}, pi * 8 * 8),
        ({"y_mm": -10}, 8 * 20),
        ([{"y_mm": -10}, *near(0, 20, 10.3)], 8 * 20 + 8 * 60),
    ],
)
def test_faces_are_chosen_by_point_or_box(files, choice, area):
    assert loaded_area(files[link], fixed=near(0, 50, 0), loaded=choice) == approx(area)


def test_an_insert_is_bonded_across_its_gap_and_a_label_is_left_out(files):
    keys = {"solids": 1, "parts": INSERT, "bond_gap_mm": 0.03, "load_at_mm": [0, -20, 3]}
    mesh = meshed(files[bar_with_insert], fixed=near(0, 40, 0), loaded=near(0, 4, 8), **keys)
    assert volumes(mesh) == approx({"holder": 4000, "tool": 36 * 3}, rel=0.011)
    assert len(np.intersect1d(mesh.tets[mesh.part == 0], mesh.tets[mesh.part == 1])) >= 9
    assert mesh.load_at.tolist() == [0, -20, 3]
    assert mesh.load_share @ mesh.points == approx([0, 4, 8])


def test_a_face_that_another_part_covers_is_loaded_on_what_is_left(files):
    keys = {"solids": 1, "parts": INSERT, "bond_gap_mm": 0.03, "fixed": near(0, 40, 0)}
    assert loaded_area(files[bar_with_insert], loaded=near(0, 20, 5), **keys) == approx(400 - 36)


@pytest.mark.parametrize(
    ("draw", "keys", "place", "words"),
    [
        (bar_with_insert, {}, "solids", "3 solids.* solid 1 of 4000 mm³; solid 2"),
        (bar_with_insert, {"solids": [1, 2]}, "solids", "solid 2 .* bond_gap_mm: 0.03"),
        (bar_with_insert, {"solids": [1, 3]}, "solids", r"2 mm away.*body\.solids\.$"),
        (bar_with_insert, {"solids": 4}, "solids", "no solid '4'"),
        (bar_with_insert, {"solids": [1, 2], "parts": INSERT}, "parts.tool.solids", "twice"),
        (bar_with_insert, {"solids": 1, "loaded": 9}, "loaded", "no face 9"),
        (bar_with_insert, {"solids": 1, "loaded": near(5, 0, 0)}, "loaded", "2 faces: face"),
        (bar_with_insert, {"solids": 1, "loaded": near(0, -300, 0)}, "loaded", "300 mm from"),
        (bar_with_insert, {"solids": 1, "loaded": near(1, 40, 1)}, "loaded", "both fixed and"),
        (wheel, {"fixed": near(22, 8, 0), "loaded": {"y_mm": [-3, -2]}}, "loaded", "wholly"),
    ],
)  # fmt: skip
def test_what_is_ambiguous_or_impossible_is_refused(files, draw, keys, place, words):
    with pytest.raises(InputError, match=words) as refusal:
        loaded_area(files[draw], **ENDS | keys)
    assert refusal.value.place == f"body.{place}"


def test_elements_follow_the_wall_and_too_large_ones_draw_a_warning(files):
    ends = {"fixed": near(0, 50, 0), "loaded": near(0, 0, 0)}
    mesh = meshed(files[binocular], {"refinement": 0.7}, **ends)
    at_hinge = np.linalg.norm(mesh.points - [0, 20, 5], axis=1).argmin()
    in_block = np.linalg.norm(mesh.points - [0, 3, 5], axis=1).argmin()
    assert mesh.wall_mm[[at_hinge, in_block]] == approx([0.8, 8], rel=0.1)
    assert mesh.sizes_mm[(mesh.tets == at_hinge).any(axis=1)].max() < 0.8
    assert not mesh.warnings
    assert (
        "too large for the wall of 0.8"
        in meshed(files[binocular], {"size_mm": 3}, **ends).warnings[0]
    )


def test_a_wall_is_measured_within_its_own_part(tmp_path):
    def coated(occ):
        box(occ, (-5, 5), (0, 40), (-1, 1))
        box(occ, (-5, 5), (0, 40), (1, 7))

    coating = {"coating": {"solids": 2, "material": {"youngs_modulus_mpa": 800}}}
    file = drawn(tmp_path / "coated.step", coated)
    mesh = meshed(file, {"refinement": 0.5}, solids=1, parts=coating, **ENDS)
    assert mesh.wall_mm[mesh.tets[mesh.part == 0]] == approx(2, rel=0.25)


def test_a_body_of_an_unlikely_size_draws_a_warning(files):
    ends = {"fixed": {"y_mm": 50 / 25.4}, "loaded": {"y_mm": -10 / 25.4}}
    mesh = meshed(files[link], {"size_mm": 0.3}, scale=1 / 25.4, **ends)
    assert "2.362 mm long" in mesh.warnings[0]


def test_a_crash_is_survived_and_named():
    with pytest.raises(RunError, match=r'crashed on "part\.step" while starting'):
        isolation.isolated(os.abort, "part.step")


def test_long_work_reports_progress(monkeypatch, capsys):
    import time

    monkeypatch.setattr(isolation, "QUIET_S", 0.1)
    isolation.isolated(partial(time.sleep, 0.3), "part.step")
    assert "part.step: starting (0 s so far)" in capsys.readouterr().err


def test_a_failed_mesh_is_tried_again_finer_and_says_so(files, monkeypatch):
    outcomes = [isolation.Crash("link.step", "meshing", "exit status -6")]

    def crashing_once(work, subject):
        if outcomes:
            raise outcomes.pop()
        return work()

    monkeypatch.setattr(meshing, "isolated", crashing_once)
    mesh = meshed(files[link], fixed=near(0, 50, 0), loaded=near(0, 0, 0))
    assert "crashed" in mesh.warnings[0] and "13% smaller" in mesh.warnings[0]


@pytest.mark.usefixtures("own_process")
def test_a_plate_on_which_the_optimiser_of_gmsh_gives_up_is_meshed(shared_data):
    from holders import mesh_of, study_of

    step = {"file": shared_data / "step/rz_top.step", "up": "+z", "front": "+y"}
    mesh = mesh_of(study_of(100, 100, 15, {"mesh": {"size_mm": 8}}, step=step))
    with gmsh_session() as gmsh:
        solid = gmsh.model.occ.importShapes(str(step["file"]))[0]
        assert volumes(mesh)["holder"] == approx(gmsh.model.occ.getMass(*solid), rel=2e-3)


def test_a_large_assembly_is_not_bonded_whole(tmp_path):
    def stack(occ):
        for y in range(21):
            box(occ, (-5, 5), (2 * y, 2 * y + 2), (-5, 5))

    with pytest.raises(InputError, match=r"21 solids.* List those that carry the load"):
        loaded_area(drawn(tmp_path / "stack.step", stack), solids="all", **ENDS)
