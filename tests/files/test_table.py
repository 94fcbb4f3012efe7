import zipfile

import pytest
from openpyxl import Workbook
from openpyxl.styles import Font
from pytest import approx

from toolgauge.errors import InputError
from toolgauge.files.headings import name_and_unit
from toolgauge.files.table import read_table

CLEAN = "trial,mass,back\nAço,2.75,-6.4e-6\n#2,1234.5,\n"


def table(tmp_path, text, encoding="utf-8"):
    (tmp_path / "t.csv").write_bytes(text.encode(encoding))
    return read_table(tmp_path / "t.csv", "trial")


def values(found):
    return [(row.text("trial"), row.number("mass"), row.number("back")) for row in found.rows]


def workbook(tmp_path, *sheets):
    book = Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    return tmp_path / "t.xlsx"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850"]
)
@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace("\n", "\r\n"),
        'Trial,,\n# a trial, with a 5" tool\n\n' + CLEAN + ",,\n# end\n",
        "sep=;\nTRIAL;Mass;Back\nAço;2,750;-6,4E-06\n#2;1.234,5;-\n",
        'trial , mass,back,\n"Aço" ,"2,75",-6.4e-6,\n#2,"1,234.5",n/a,\n',
        "trial\tmass [kg]\tback (µm/m)\nAço\t2.750\t-6.4e-6\n#2\t1 234.5\n",
        "# " + CLEAN,
        "trial  mass  back\nAço  2.75  -6.4e-6\n#2  1234.5\n",
    ],
)
def test_dialects_read_like_the_clean_file(tmp_path, text, encoding):
    assert values(table(tmp_path, text, encoding)) == [("Aço", 2.75, -6.4e-6), ("#2", 1234.5, None)]


@pytest.mark.parametrize(
    "head", ["trial,mass [kg],back (µε)", "trial,mass,back\n,kg,µε", "trial,mass,back\n-,[kg],[µε]"]
)
def test_units(tmp_path, head):
    found = table(tmp_path, f"{head}\na,1,2\n")
    assert (found.columns, found.units) == (["trial", "mass", "back"], {"mass": "kg", "back": "µε"})
    assert values(found) == [("a", 1, 2)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("trial\tmass\na\t1,234\n", "line 2, mass: '1,234' could mean 1234 or 1.234"),
        ("trial;mass;back\na;1.234;0,5\n", "could mean 1234 or 1.234"),
        ("trial,mass,back\na,2,75,\n", "line 2: the row has more cells"),
        ("trial,mass\na,1,x\n", "more cells"),
        ("trial,mass,Mass\n", "two columns are named 'Mass'"),
        ('trial,mass\n"a,1\nb,2\n', "line 2: the row cannot be read"),
        ("trial,mass\na,1e999\n", "not a clear number"),
        ("trial,mass [g]\n,kg\n", "'g' in its heading and 'kg'"),
        ("name,mass\n", "no row names the column 'trial'"),
    ],
)
def test_what_is_unclear_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        values(table(tmp_path, text))


def test_workbook(tmp_path):
    rows = [["Shaper"], [], ["Trial", "mass", "back"], [None, "kg"], [1, 1.234, "0,5"]]
    found = read_table(workbook(tmp_path, [["notes"]], rows), "trial")
    assert (values(found), found.units) == ([("1", 1.234, 0.5)], {"mass": "kg"})
    assert found.rows[0].line == 5
    with pytest.raises(InputError, match="each have a column"):
        read_table(workbook(tmp_path, rows, rows), "trial")


def test_a_formula_without_result_is_not_an_empty_cell(tmp_path):
    with pytest.raises(InputError, match="'=1/2' is not a clear number"):
        values(read_table(workbook(tmp_path, [["trial", "mass"], ["a", "=1/2"]]), "trial"))


def test_a_workbook_that_expands_hugely_is_refused(tmp_path):
    path = workbook(tmp_path, [["trial", "mass"]])
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet9.xml", bytes(21_000_000))
    with pytest.raises(InputError, match="expands to more than the 20 MB"):
        read_table(path, "trial")


def test_titanium_table_in_cp850(shared_data):
    found = read_table(shared_data / "tables/klippel2024_ti6al4v_orthogonal.csv", "test")
    assert (len(found.rows), found.units["rn"]) == (287, "µm")
    assert sum(row.number("havg") is None for row in found.rows) == 144
    forces = [
        r.number("Fc") for r in found.rows if (r.text("status"), r.number("f")) == ("ok", 0.1)
    ]
    assert sum(forces) / 36 == approx(207.9, abs=0.05)  # By pandas.


@pytest.mark.parametrize(
    ("rows", "kept", "remark"),
    [
        (
            "#1,1\n# 2,2\n#B3,3\n# a remark, of no values",
            "#1|# 2|#B3",
            "line 3, the row '# 2' is used",
        ),
        ("T1,1\n# T2,2\nT3,3", "T1|T3", "line 3, the row '# T2' is left out"),
        ("a,1\n# tool broke,2", "a", "line 3, the row '# tool broke' is left out"),
        ("a,1\n# b,2,3,tool broke", "a", "line 3, the row '# b' is left out"),
        (
            "a,1\nb,3\nAverage (n=2),2",
            "a|b|Average (n=2)",
            "'Average (n=2)' is used",
        ),
        ("a,1\nb,3\nMax,3", "a|b|Max", "line 4, the row 'Max' is used"),
        ("a,1,5\nb,3,6\nc,4,7\nKa,2.667,6", "a|b|c|Ka", "line 5, the row 'Ka' is used"),
        ("a,1\nb,3\nMittelwert,2", "a|b", "line 4, the row 'Mittelwert' is left out"),
        ("a,1,5\nb,3,6\nc,4,7\nYhteensä,8,18", "a|b|c", "line 5, the row 'Yhteensä' is left out"),
        ("a,1,5\nb,3,6\nc,4,7\n,8,18", "a|b|c", "line 5, the row '8' is left out"),
    ],
)
def test_no_row_is_left_out_unannounced(tmp_path, rows, kept, remark):
    found = table(tmp_path, f"trial,mass,back\n{rows}\n")
    assert [row.text("trial") for row in found.rows] == kept.split("|")
    assert remark in found.warnings[0]


def test_a_row_that_sorting_has_put_above_the_names_is_announced(tmp_path):
    found = table(tmp_path, "Rake,6\nb,1,5\ntrial,mass,back\nu,3,6\n")
    assert len(found.warnings) == 1 and "line 2, the row 'b' is left out" in found.warnings[0]


def test_rows_that_a_workbook_hides_or_strikes_through_are_announced(tmp_path):
    book = Workbook()
    for row in [["trial", "mass"], ["a", 1], ["b", 2], ["c", 3]]:
        book.active.append(row)
    book.active.row_dimensions[2].hidden = True
    book.active["B4"].font = Font(strike=True)
    book.save(tmp_path / "t.xlsx")
    assert read_table(tmp_path / "t.xlsx", "trial").warnings == (
        "t.xlsx: in line 2, the row is used, although it is hidden.",
        "t.xlsx: in line 4, the row is used, although it is struck through.",
    )


def test_loads_that_happen_to_add_up_are_data(tmp_path):
    found = table(tmp_path, "trial,mass,back\n1,0,0\n2,10,1\n3,20,2\n4,30,3\n")
    assert (len(found.rows), found.warnings) == (4, ())


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#DIV/0!", "#WERT!"])
def test_a_row_that_starts_with_a_spreadsheet_error_is_no_comment(tmp_path, error):
    with pytest.raises(InputError, match="line 5, mass: the cell holds the spreadsheet error"):
        values(table(tmp_path, f"mass,trial,back\n0,0,0\n1,1,2\n2,2,4\n{error},3,6\n"))


def test_text_with_a_point_among_decimal_commas_in_a_workbook_is_unclear(tmp_path):
    path = workbook(tmp_path, [["trial", "mass", "back"], ["a", "2.400", "-64,08"]])
    with pytest.raises(InputError, match=r"could mean 2400 or 2\.400"):
        values(read_table(path, "trial"))


def test_a_quoted_cell_may_hold_line_ends_and_quotes(tmp_path):
    found = table(tmp_path, 'trial,mass\n"a, ""b""\nc",1\n5" tool,2\n')
    assert [(r.line, r.text("trial")) for r in found.rows] == [(2, 'a, "b"\nc'), (4, '5" tool')]


@pytest.mark.parametrize("heading", ["Fc（kN）", "Fc ［kN］", "Fc【kN】"])
def test_a_unit_may_stand_in_east_asian_brackets(heading):
    assert name_and_unit(heading) == ("Fc", "kN")
