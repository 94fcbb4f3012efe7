"""`toolgauge cut`. The expected values are those of tests/cutting, which names their sources."""

import json
import shlex

import pytest
from command import in_process
from pytest import approx

MERCHANT = "merchant --shear-stress-mpa 400 --width-mm 3 --thickness-mm 0.2 --rake-deg 10"
ISR = "--width-in 0.475 --thickness-in 0.0025 --rake-deg 25"
TITANIUM = "--column cutting_n=Fc --column feed_n=Ff --column feed_mm=f --where Status=ok"


@pytest.fixture
def cut(monkeypatch, tmp_path):
    """Gives what the command prints, and checks its exit status."""
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        done = in_process("cut", *shlex.split(line))
        out, error = done.stdout, done.stderr
        assert done.returncode == status, error
        return error if status else json.loads(out) if "--json" in line else out

    return run


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (f"{MERCHANT} --friction 0,5", {"cutting_n": 643.56, "shear_angle_deg": 36.7175}),
        (
            "kienzle --k1-mpa 1950 --exponent 0.25 --depth-mm 2 --feed-mm 0.2 --approach-deg 45",
            {"cutting_n": 1271.94},
        ),
        (
            "krivouhov --proof-stress-mpa 300 --depth-mm 2 --feed-mm 0.25 --chip-compression 2.5 "
            "--exponent 1 --radius-mm 25",
            {"cutting_n": 354.15},
        ),
        (
            "oblique --proof-stress-mpa 400 --depth-mm 2 --feed-mm 0.2 --chip-compression 2.5 "
            "--exponent 1.25 --rake-deg 10 --clearance-deg 8 --inclination-deg 5 "
            "--approach-deg 60 --flank-friction-deg 10",
            {"cutting_n": 539.39, "feed_n": 206.74, "passive_n": 64.869},
        ),
        (
            "minimum-energy --strength-mpa 1170 --hardening 0.236 --width-mm 3 --feed-mm 0.2 "
            "--rake-deg -6 --shear-angle-deg 25",
            {"cutting_n": 1.88625 * 702, "shear_angle_deg": 25},
        ),
        (
            f"specific-energy {ISR} --motor-energy-hp-min-in3 1 --friction 1.25",
            {"cutting_lbf": 376.2, "cutting_n": 376.2 * 4.44822},
        ),
    ],
)
def test_models(cut, line, expected):
    result = cut(f"{line} --json")
    assert {key: result[key] for key in expected} == approx(expected, rel=5e-4)
    assert f"{result['cutting_n']:.6g}" in cut(line)


def test_ranges(cut):
    line = f"shear-plane {ISR} --friction 0.5:2 --shear-angle-deg 18.7:31.8"
    line += " --ultimate-strength-psi 124000:136000"
    result = cut(f"{line} --json")
    assert len(result["runs"]) == 27
    corners = [corner["surface_cutting_lbf"] for corner in result["corners"]]
    assert corners == approx([300.21, 401.25, 387.17, 201.83], abs=0.01)
    assert "419.79" in cut(line)


def test_a_material_is_a_range_and_a_doubtful_one_says_so(cut):
    result = cut(f"specific-energy {ISR} --material Titanium --friction 1.25 --json")
    assert [c["cutting_lbf"] for c in result["corners"]] == approx([1.1 * 376.2, 1.15 * 376.2])
    assert "misprint" in result["warnings"][0]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"{MERCHANT} --friction -1", "--friction: -1 is out of range. Give a value at least 0"),
        (f"{MERCHANT} --friction nan", "--friction: nan is out of range"),
        (f"{MERCHANT} --friction 1,500", "--friction: '1,500' is not a clear number"),
        (MERCHANT, "Give --friction"),
        (f"{MERCHANT} --friction 1 --a1-deg 35", "Give --a1-deg and --a2 together"),
        (f"{MERCHANT} --friction 1 --figure circle.doc", "End it in .pdf"),
        (f"{MERCHANT} --friction 1:2 --figure circle.png", "a figure takes no range"),
        (f"shear-plane {ISR} --friction 1 --ultimate-strength-ksi -3", "-ksi: -3 is out of range"),
        (f"shear-plane {ISR} --width-mm 3 --ultimate-strength-ksi 3", "only one of --width-mm"),
        ("kienzel", "kienzle"),
    ],
)
def test_bad_input(cut, line, words):
    assert words in cut(line, status=2)


def test_the_circle_is_drawn(cut, tmp_path):
    cut("merchant-inverse --cutting-n 1000 --feed-n 500 --rake-deg 10 --figure circle.svg")
    assert "R, resultant: 1118 N" in (tmp_path / "circle.svg").read_text()


def test_fit_of_the_real_titanium_table(cut, shared_data):
    table = shlex.quote(str(shared_data / "tables/klippel2024_ti6al4v_orthogonal.csv"))
    result = cut(f"fit {table} {TITANIUM} --json")
    # Klippel et al. (2024), fitted with pandas and numpy: 1012.79 f^0.69126, 283.13 f^0.29856.
    laws = [x for row in result["kienzle"] for x in (row["f1_n"], 1 - row["exponent"])]
    assert laws == approx([1012.79, 0.69126, 283.13, 0.29856], rel=2e-5)
    assert len(result["cutting"]) == 237
    assert "Status: 40 with 'short', 10 with 'error'" in result["warnings"][-1]
    assert result["kienzle"][0]["k1_mpa"] is None  # The table gives no width.
    text = cut(f"fit {table} {TITANIUM}")
    assert "Fc = 1012.8 h^0.691" in text and "Ff = 283.1 h^0.299" in text


def test_fit_converts_units_and_signs(cut, tmp_path):
    # Fc = 2000 b h^0.5 with b = 2/sin 30 = 4 mm and h = f sin 30; the last row is not wanted.
    rows = "f [µm/rev];Fz [kN];v\n80;-1,6;100,0\n320;-3,2;100,0\n720;-4,8;100,0\n50;-9;200"
    (tmp_path / "t.csv").write_text(rows, encoding="utf-16")
    options = "--column feed_mm=F --column cutting_n=-fz --depth-mm 2 --approach-deg 30"
    (law,) = cut(f"fit t.csv {options} --where v=100 --json")["kienzle"]
    assert (law["k1_mpa"], law["exponent"], law["trials"]) == approx((2000, 0.5, 3))


@pytest.mark.parametrize(
    ("rows", "options", "words"),
    [
        ("cutting_n,f\n1,2", "--column feed_mm=ff", "no column 'ff'. Did you mean 'f'"),
        ("cutting_n,f\n1,2", "--column feed=f", "--column: 'feed' is no key"),
        ("cutting_n,f\n1,2", "--where f=3", "no row has '3'"),
        ("cutting_n,f\n1,2", "--hardening 3", "--hardening: '3.0' is out of range"),
        ("cutting_n,f\n1,2", "--width-mm 0", "--width-mm: 0 is out of range"),
        ("cutting_n,f\n1,2", "--circle b --out o", "'b' is no trial"),
        ("cutting_n,f\n-1,2", "", "--column cutting_n=-cutting_n"),
        ("cutting_n,f\n", "", "no rows"),
        ("cutting_n,f\n,2", "", "line 2, cutting_n: the cutting force is missing"),
        ("cutting_n,feed_mm\n1,0.1\n1,-2", "", "line 3, feed_mm: as feed_mm, -2 is out of range"),
        ("cutting_n [V],f\n1,2", "", "'V' is no unit for cutting_n"),
        ("cutting_n,rake_deg\n1,2", "--rake-deg 3", "both a column and an option"),
    ],
)
def test_fit_of_a_bad_table(cut, tmp_path, rows, options, words):
    (tmp_path / "t.csv").write_text(rows)
    assert words in cut(f"fit t.csv {options}", status=2)


def test_fit_writes_a_report_with_every_figure(cut, tmp_path):
    # Synthetic: Fc = 1500 b h^0.75 and Ff = 600 b h^0.5, both falling with the rake.
    rows = ["Trial,Tool,Rake deg,clearance_deg,feed_mm,deformed_thickness_mm,cutting_n,feed_n"]
    for rake, clearance in ((-5, 8), (0, 6), (5, 10)):
        for h in (0.1, 0.2, 0.4):
            forces = (3000 - 30 * rake) * h**0.75, (1200 - 30 * rake) * h**0.5
            cells = [f"{rake}/{h}", f"<b>{rake}", rake, clearance, h, 2 * h + 0.1, *forces]
            rows.append(",".join(map(str, cells)))
    (tmp_path / "t.csv").write_text("\n".join(rows))
    cut("fit t.csv --width-mm 2 --proof-stress-mpa 400 --out o --circle 5/0.4")
    page = (tmp_path / "o/report.html").read_text().replace("\N{NO-BREAK SPACE}", " ")
    assert "Fc = 1575.0 b h^0.750" in page  # (3000 + 150)/2
    assert "&lt;b&gt;-5" in page and "<b>-5" not in page
    figures = {file.stem.partition("5_0")[0] for file in (tmp_path / "o/figures").glob("*.pdf")}
    assert figures == {
        "merchant-circle-",
        "forces-thickness",
        "cutting-models",
        "forces-angles",
        "shear-angle-relations",
    }


@pytest.mark.parametrize(
    ("table", "words"), [("o/tables", "your inputs"), ("o/cache/report", "lost")]
)
def test_fit_overwrites_neither_its_table_nor_a_study(cut, tmp_path, table, words):
    (tmp_path / table).mkdir(parents=True)
    (tmp_path / table / "cutting.csv").write_text("cutting_n,feed_n\n2,1")
    assert words in cut(f"fit {table}/cutting.csv --out o", status=2)


def test_fit_reads_a_table_as_its_author_meant(cut, tmp_path):
    # Fc = 2000 b h^0.5 with b = 2 mm.
    rows = "Tool,Feed Mm,Cutting kN,chip_width_mm,rak_deg\n"
    rows += "SHARP,0.04,0.8,2,6\nsharp,0.16,1.6,2,6\nSharp,0.36,2.4,2,6\nTotal,0.56,4.8,6,18"
    (tmp_path / "t.csv").write_text(rows)
    result = cut("fit t.csv --json")
    (law,) = result["kienzle"]
    assert (law["k1_mpa"], law["exponent"], law["trials"]) == approx((2000, 0.5, 3))
    assert "'Total'" in result["warnings"][-2] and "'rake_deg'?" in result["warnings"][-1]


def test_fit_prints_a_small_number_beside_a_huge_one(cut, tmp_path):
    rows = "cutting_n,feed_n,feed_mm\n80,10,0.100\n145,47,0.101\n255,121,0.102\n300,20,0.104"
    (tmp_path / "t.csv").write_text(rows)
    text = cut("fit t.csv")
    for law in cut("fit t.csv --json")["kienzle"]:
        assert f" {law['f1_n']:.6g} " in text
