import re
from math import pi

import numpy as np
import pytest
from bar_study import STACKED_TEE
from holders import assembly_of, mesh_of, solved, study_of, volumes
from parts import bar_with_insert, box, drawn, link, wheel
from support import ROOT

from toolgauge.errors import InputError
from toolgauge.model.beam.cantilever import Cantilever
from toolgauge.model.geometry.step import declared_unit

COARSE = {"mesh": {"size_mm": 8}}
E = 210_000
IN_INCHES = (
    "( CONVERSION_BASED_UNIT('INCH',#9001) LENGTH_UNIT() NAMED_UNIT(#9002) );\n"
    "#9001 = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#9003);\n"
    "#9002 = DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);\n"
    "#9003 = ( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) );"
)


def bar(occ, unit_mm=1):
    """12 × 20 × 100 mm, in the holder's axes."""
    return 3, occ.addBox(*np.array([-6, 0, -10, 12, 100, 20]) / unit_mm)


def on(file, size=(12, 20, 70), blocks=COARSE, **keys):
    return study_of(*size, blocks=blocks, step={"file": file, **keys})


@pytest.fixture(scope="module")
def bar_file(tmp_path_factory):
    return drawn(tmp_path_factory.mktemp("cad") / "bar.step", bar)


def test_an_exported_holder_read_back_has_the_same_strains(tmp_path):
    blocks = {"tools": {"T": {"overhang_mm": 40, "edge_offset_mm": 3}}, "mesh": {"size_mm": 6}}
    parametric = study_of(blocks=blocks, clamp_length_mm=0)
    mesh_of(parametric, tmp_path / "T.step")
    imported = on(tmp_path / "T.step", (20, 35, 85), blocks)
    y, offset = np.array([40.0, 55]), np.array([0.0, 4])
    ours, theirs = (solved(study).at("back", y, offset) for study in (parametric, imported))
    assert theirs == pytest.approx(ours, abs=0.005 * np.abs(ours).max())


def test_a_round_bar_in_two_halves_bends_as_theory_says(tmp_path):
    def halves(occ):  # Their seams run along the back and the front.
        for turn in (pi / 2, -pi / 2):
            half = [(3, occ.addCylinder(0, 0, 0, 0, 0, 100, 8, angle=pi))]
            occ.rotate(half, 0, 0, 0, 0, 0, 1, turn)

    file = drawn(tmp_path / "round.stp", halves)
    # The load acts on the edge that the halves share.
    surface = solved(on(file, (16, 16, 80), {"mesh": {"size_mm": 4}}, up="z", front="-y"))
    offset = np.array([-4.0, 0, 3])
    strain = surface.at("front", np.full(3, 40.0), offset)[:, 0]
    second_moment = pi * 8**4 / 4
    assert strain[:, 0] == pytest.approx(40 * np.sqrt(64 - offset**2) / (E * second_moment), 5e-3)
    assert strain[:, 1] == pytest.approx(-1 / (E * pi * 64), 5e-3)
    assert surface.carries("front", np.full(3, 40.0), offset)


@pytest.mark.parametrize(("up", "front"), [("+x", "-y"), ("-z", "+x"), ("-y", "-z"), ("y", "X")])
def test_the_file_is_turned_into_the_holders_axes(tmp_path, up, front):
    def unit(name):
        return np.eye(3)["xyz".index(name[-1].lower())] * (-1 if name[0] == "-" else 1)

    axes = np.array([np.cross(unit(up), unit(front)), unit(up), unit(front)])
    origin = np.array([7.0, -30, 11])

    def bar_with_a_lug(occ):  # The lug is on the right and at the front.
        for corners in ([[-6, 0, -10], [6, 100, 10]], [[6, 0, 4], [9, 8, 10]]):
            low, high = np.sort(corners @ axes + origin, axis=0)
            occ.addBox(*low, *(high - low))

    file = drawn(tmp_path / "turned.step", bar_with_a_lug)
    lug = {"x_mm": [6, 9]}
    mesh = mesh_of(on(file, up=up, front=front, origin_mm=tuple(origin), tool=lug))
    nodes = mesh.points[mesh.tets[mesh.part == mesh.part_names.index("tool")].ravel()]
    assert [*nodes.min(axis=0), *nodes.max(axis=0)] == pytest.approx([6, 0, 4, 9, 8, 10], abs=1e-9)


@pytest.mark.parametrize(
    ("unit", "unit_mm", "declaration"),
    [
        ("inch", 25.4, IN_INCHES),
        ("metre", 1000, "( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT($,.METRE.) );"),
    ],
)
def test_the_declared_unit_is_obeyed_and_a_wrong_one_is_found(tmp_path, unit, unit_mm, declaration):
    file = drawn(tmp_path / "bar.step", lambda occ: bar(occ, unit_mm))
    with pytest.raises(InputError, match=f"as millimetre.* scale: {unit_mm:g}") as refusal:
        mesh_of(on(file))
    assert refusal.value.place == "holder.step.scale"
    assert volumes(mesh_of(on(file, scale=unit_mm)))["holder"] == pytest.approx(24_000)

    file.write_text(re.sub(r"\( LENGTH_UNIT\(\)[^;]*;", declaration, file.read_text(), count=1))
    assert declared_unit(file.read_text()) == unit
    assert volumes(mesh_of(on(file)))["holder"] == pytest.approx(24_000)


def test_the_clamp_takes_the_faces_in_its_boxes(bar_file):
    jaws = [{"y_mm": [75, 90], "z_mm": side} for side in (-10, 10)]
    mesh = mesh_of(on(bar_file, clamp=jaws))
    _, y, z = mesh.points.T
    expected = np.isclose(np.abs(z), 10) & (np.abs(y - 82.5) < 7.5 + 1e-9)
    assert mesh.support.tolist() == np.flatnonzero(expected).tolist()


@pytest.mark.parametrize(
    ("point", "loaded"),
    [((0, 0, 0), "face"), ((0, 0, 10), "edge"), ((2, 0, 10), "point"), ((6, 3, -1), "point")],
)
def test_the_resultant_acts_at_the_load_point(bar_file, point, loaded):
    mesh = mesh_of(on(bar_file, load_at_mm=point))
    assert mesh.loaded == loaded
    assert mesh.load_share @ mesh.points == pytest.approx(point, abs=1e-9)


def test_beam_theory_applies_only_in_the_declared_rectangles(bar_file):
    study = on(bar_file, beam_sections={"y_mm": [20, 50], "width_mm": 12, "height_mm": 20})
    y = np.array([0, 19, 20, 50, 51, 70.0])
    stress, _ = Cantilever(assembly_of(study), study.material).stress("front", y, 0 * y)
    assert stress[:, 0] == pytest.approx(
        [np.nan, np.nan, 20 / 800, 50 / 800, np.nan, np.nan], nan_ok=True
    )


def rectangle(low, high, width=12):
    return {"y_mm": [low, high], "width_mm": width, "height_mm": 20}


@pytest.mark.parametrize(
    ("keys", "place", "words"),
    [
        ({"front": "x"}, "front", "swapped"),
        ({"front": "-y"}, "front", "along one axis"),
        ({"up": "-y"}, "file", "y = -100 to 0"),
        ({"origin_mm": [3, 0, -2]}, "origin_mm", r"try \[0, 0, 0\]"),
        ({"load_at_mm": [0, -1, 10]}, "load_at_mm", r"1 mm from .* an edge at \[0, 0, 10\]"),
        ({"load_at_mm": [0, 80, 10]}, "load_at_mm", "in the clamp"),
        ({"clamp": {"z_mm": 11}}, "clamp", "nearest spans .* z = 10 to 10"),
        ({"clamp": {"y_mm": [10, 30]}}, "clamp", "above the free length"),
        ({"gauge_faces": {"x_mm": [-1, 1]}}, "gauge_faces", "wholly"),
        ({"tool": {"y_mm": [0, 100]}}, "tool", "no solid for the holder"),
        ({"beam_sections": rectangle(10, 60, width=11)}, "beam_sections.0", r"9\.1 % more"),
        ({"beam_sections": rectangle(10, 60, width=15)}, "beam_sections.0", r"fills 80\.0 %"),
        ({"beam_sections": rectangle(10, 80)}, "beam_sections", "between the load and the clamp"),
        ({"beam_sections": [rectangle(10, 40), rectangle(30, 60)]}, "beam_sections", "overlap"),
    ],
)
def test_a_study_that_does_not_match_its_file_is_refused_by_name(bar_file, keys, place, words):
    with pytest.raises(InputError, match=words) as refusal:
        mesh_of(on(bar_file, **keys))
    assert refusal.value.place == f"holder.step.{place}"


def test_keys_of_the_parametric_holder_are_not_silently_ignored(bar_file):
    with pytest.raises(InputError, match=r"holder\.hole_mm"):
        assembly_of(study_of(hole_mm=5, step={"file": bar_file}))
    with pytest.raises(InputError, match=r"part_materials\.tool"):
        assembly_of(on(bar_file, blocks={"part_materials": {"tool": {"poisson_ratio": 0.2}}}))
    with pytest.raises(InputError, match="not the tool's edge"):
        assembly_of(on(bar_file, blocks={"tools": {"T": {"overhang_mm": 9}}}, load_at_mm=[0, 0, 0]))


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        (lambda occ: occ.addRectangle(0, 0, 0, 10, 10), "no solid"),
        (lambda occ: [bar(occ), occ.addBox(-2, -5.01, -2, 4, 5, 4)], "shares no face"),
    ],
)
def test_a_file_that_is_not_one_body_is_refused(tmp_path, draw, words):
    with pytest.raises(InputError, match=words):
        mesh_of(on(drawn(tmp_path / "part.step", draw)))


def test_two_faces_with_one_middle_are_refused_and_a_hole_is_loaded_whole(tmp_path):
    with pytest.raises(InputError, match=r"middle of 2 faces: .*900 mm²") as refusal:
        mesh_of(on(drawn(tmp_path / "wheel.step", wheel), (50, 50, 8)))
    assert "100 mm²" in refusal.value.cause
    mesh = mesh_of(on(drawn(tmp_path / "link.step", link), (8, 20, 50)))
    assert np.ptp(mesh.points[mesh.load_share > 0], axis=0)[1:] == pytest.approx(8, abs=0.7)


def test_a_bar_that_lies_askew_is_refused(tmp_path):
    file = drawn(tmp_path / "bar.step", lambda occ: occ.rotate([bar(occ)], 0, 0, 0, 0, 0, 1, 0.1))
    with pytest.raises(InputError, match=r"5\.7° askew"):
        mesh_of(on(file))


def test_solids_are_left_out_or_bonded_and_those_taken_for_metal_are_named(tmp_path):
    file = drawn(tmp_path / "parts.step", bar_with_insert)
    mesh = mesh_of(on(file, (10, 10, 30), solids=[1, 2], bond_gap_mm=0.03))
    assert volumes(mesh)["holder"] == pytest.approx(4000 + 36 * 3, rel=1e-3) and not mesh.warnings
    file = drawn(file, lambda occ: [bar(occ), box(occ, (-6, 6), (20, 50), (10, 16))])
    assert "also solid 2" in mesh_of(on(file)).warnings[0]


def test_a_clamp_that_grazes_a_face_leaves_no_sliver(tmp_path):
    def slotted(occ):
        solid, _ = occ.cut([bar(occ)], box(occ, (-7, 7), (62, 70), (0, 11)))
        occ.rotate(solid, 0, 70, 0, 1, 0, 0, 3e-5)

    mesh = mesh_of(on(drawn(tmp_path / "slot.step", slotted)))
    corners = mesh.points[mesh.tets[:, :4]]
    assert np.linalg.norm(corners[:, 1:] - corners[:, :1], axis=2).min() > 0.4
    assert "clamp starts at 70.48 mm" in mesh.warnings[0]


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda text: "solid mesh\nendsolid\n", "no STEP file"),
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: text[:3000] + text[6000:], "damaged|no solid"),
    ],
)
@pytest.mark.usefixtures("own_process")
def test_a_spoilt_file_is_refused(bar_file, tmp_path, spoil, words):
    (tmp_path / "part.step").write_text(spoil(bar_file.read_text()))
    with pytest.raises(InputError, match=words) as refusal:
        mesh_of(on(tmp_path / "part.step"))
    assert refusal.value.file == tmp_path / "part.step"


def test_name_encoding_and_line_ends_do_not_matter(bar_file, tmp_path):
    file = tmp_path / 'Joã\'s "part".STP'
    file.write_text(
        bar_file.read_text().replace("holder", "suporte nº 1"), "utf-16", newline="\r\n"
    )
    assert np.array_equal(mesh_of(on(file)).points, mesh_of(on(bar_file)).points)


def test_the_example_reads_its_necks_beam_strain_and_keeps_gauges_on_their_faces(computed):
    example, quick = ROOT / "examples/own-cad", {"mesh": {"size_mm": 5, "estimate_error": False}}
    quick["patterns.tee"] = STACKED_TEE
    gauges = computed(example, quick | {"gauges.front.pattern": "tee"}).result("gauges", "bar")[
        "sensitivities"
    ]
    # On the front of the 14 × 18 mm neck, 61 mm from an edge that lies 4 mm forwards.
    modulus, area = 14 * 18**2 / 6, 14 * 18
    by_hand = np.array([61 / modulus, -1 / area - 4 / modulus]) / E
    assert gauges["beam"][1][:2] == pytest.approx(by_hand)
    assert gauges["fem"][1][:2] == pytest.approx(by_hand, rel=0.01)
    with pytest.raises(InputError, match="off the gauge faces") as refusal:
        computed(example, quick | {"gauges.back.at_mm": 10})
    assert refusal.value.place == "gauges.back"
