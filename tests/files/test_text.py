import pytest

from toolgauge.files.text import read_text, read_text_with_notes


def read(tmp_path, raw):
    (tmp_path / "t.csv").write_bytes(raw)
    return read_text(tmp_path / "t.csv", limit_mb=1)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Držák nože č.", "cp1250"),
        ("řez", "cp1250"),
        ("Siła tył", "cp1250"),
        ("Erő hátsó [µm/m]", "cp1250"),
        ("Опыт", "cp1251"),
        ("Рез", "cp1251"),
        ("Сила резания", "cp866"),
        ("Датчик", "koi8_r"),
        ("通道 前", "gb18030"),
        ("左 右 試驗", "big5hkscs"),
        ("ひずみ", "euc_jis_2004"),
        ("Δοκιμή κοπής", "cp1253"),
        ("试验", "gb18030"),
        ("应变 [με]", "gb18030"),
        ("時間,切削力", "big5hkscs"),
        ("テスト", "cp932"),
        ("시험", "cp949"),
        ("arrière", "cp1252"),
        ("Ø20", "cp1252"),
        ("Kesme gücü, sıcaklık", "cp1254"),
    ],
)
def test_a_code_page_is_detected_and_named(tmp_path, name, encoding):
    text = f"trial,back\n{name} 1,2.5\n"
    assert read(tmp_path, text.encode()) == text
    assert read(tmp_path, text.encode(encoding)) == text
    assert f"({encoding})" in read_text_with_notes(tmp_path / "t.csv", 1)[1][0]


def test_remarks_may_be_in_any_alphabet(tmp_path):
    assert "width_mm: 20" in read(tmp_path, "# Опыт\nwidth_mm: 20  # ширина\n".encode("cp1251"))


def test_a_stray_byte_leaves_the_rest_of_utf8_alone(tmp_path):
    text = "trial,back [µε]\nação,2.5\n"
    assert read(tmp_path, text.encode() + b"# \xb0\n").startswith(text)
