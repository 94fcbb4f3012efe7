"""The workbench in Chromium, on a plain bar whose strains have closed forms."""

import json
import re
import socket
from http.client import HTTPConnection
from urllib.parse import urlsplit

import psutil
import pytest
from bench_page import BAR_STUDY, HOSTILE, bending, browsing, serving
from command import in_process
from pytest import approx
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from toolgauge import load_study

pytestmark = pytest.mark.xdist_group("workbench")


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    (file := tmp_path_factory.mktemp("bench") / "study.yaml").write_text(
        BAR_STUDY, encoding="utf-8"
    )
    return file


@pytest.fixture(scope="module")
def server(study):
    with serving(study) as server:
        yield server


@pytest.fixture(scope="module")
def opened(server):
    with browsing(server.address, 1100, 560) as page:
        page.settle()
        yield page


@pytest.fixture
def bench(opened, study):
    """Each test leaves the study, and the load that is shown, as it found them."""
    yield opened
    opened.page.keyboard.press("Escape")
    while opened.page.get_by_role("button", name="Undo").is_enabled():
        opened.press("Undo")
        opened.wait_until_obeyed()
    opened.page.locator(".loads [type=radio]").nth(1).check()
    opened.settle()
    if study.read_text(encoding="utf-8") != BAR_STUDY:
        opened.press("Save")
        opened.wait_until_obeyed()


def test_it_opens_on_the_largest_load_and_shows_names_as_text(bench):
    assert bench.readings() == {"front": bending(), HOSTILE: bending(-500)}
    assert bench.page.locator("h1").inner_text() == HOSTILE
    assert bench.page.locator("img").count() == 0
    # Euler and Bernoulli: f = 3.516 / (2π L²) × √(E I / ρ A), across the width.
    hertz = float(bench.figure("First frequency")[0].split()[0])
    assert hertz == approx(3.516 / (6.2832 * 0.1**2) * (210e9 / 7800 / 12) ** 0.5 * 0.012, rel=0.02)


def test_a_dimension_changes_the_readings_and_is_saved_with_the_comments(bench, study):
    bench.field("holder.width_mm").fill("9")
    bench.enter("holder.width_mm", 15)
    assert bench.readings()["front"] == bending(width=15)
    change = bench.page.locator("#readings .change").first.inner_text()
    assert float(change.replace("−", "-").split()[0]) == approx(-20, abs=0.3)
    assert study.read_text(encoding="utf-8") == BAR_STUDY
    bench.save()
    assert study.read_text(encoding="utf-8") == BAR_STUDY.replace("12 ", "15 ")


def test_a_bad_value_gets_the_commands_message_and_is_not_saved(bench, study):
    bench.enter("holder.width_mm", -3, state="invalid")
    message = bench.page.locator('.row:has([name="holder.width_mm"]) + .problem').inner_text()
    assert (
        message
        in in_process("run", study, "--set=holder.width_mm=-3", "--out", study.parent / "x").stderr
    )
    assert bench.readings()["front"] == bending()
    assert "Nothing was saved" in bench.save()
    assert study.read_text(encoding="utf-8") == BAR_STUDY


def test_the_load_that_is_edited_is_shown(bench):
    bench.enter("loads.0.cutting_n", "200,5")
    assert bench.readings()["front"] == bending(force=200.5)


def test_a_dragged_gauge_reads_its_new_place(bench):
    bench.drag([0, 50, 10], [0, 70, 10])
    bench.settle()
    at_mm = float(bench.field("gauges.front.at_mm").input_value())
    assert at_mm == approx(70, abs=1)
    assert bench.readings()["front"] == bending(lever=at_mm)
    bench.press("Undo")
    bench.settle()
    assert bench.readings()["front"] == bending()


def test_clicked_grids_are_wired_into_a_bridge(bench, study):
    bench.press("Place grid")
    for y in (70, 30):
        bench.click_at([0, y, 10])
        bench.settle()
    bench.press("Wire bridge")
    for y in (70, 30):
        bench.click_at([0, y, 10])
    bench.press("Connect")
    bench.settle()
    bench.save()
    first, second = (arm.at_mm for arm in load_study(study).gauges["bridge1"].arms)
    assert (first, second) == approx((70, 30), abs=1)
    assert bench.readings()["bridge1"] == bending(lever=(first - second) / 2)


def test_the_colours_are_those_of_a_bent_bar(bench):
    def colours_at_the_gauge(quantity, title):
        bench.page.select_option("#colour", quantity)
        bench.page.locator("#legend", has_text=title).wait_for()
        return bench.colour_near([0, 50, 10])

    y, strain = colours_at_the_gauge("strain", "principal strain")
    assert strain == bending(lever=y)
    assert colours_at_the_gauge("y", "along Y")[1] == bending(lever=y)
    assert colours_at_the_gauge("stress", "Mises")[1] / 0.21 == bending(lever=y)
    assert 0 < colours_at_the_gauge("gap", "beam theory")[1] < 0.5


def test_an_edit_made_outside_is_taken_over_unless_it_would_cost_changes(bench, study):
    study.write_text(BAR_STUDY.replace("500", "800"), encoding="utf-8")
    bench.page.locator("#load", has_text="800").wait_for()
    bench.enter("loads.1.cutting_n", 600)
    study.write_text(theirs := BAR_STUDY.replace("500", "900"), encoding="utf-8")
    assert "changed outside" in bench.save()
    assert study.read_text(encoding="utf-8") == theirs
    bench.press("Take the file's version")
    bench.settle()
    assert bench.readings()["front"] == bending(force=900)


def request(server, path, **headers):
    connection = HTTPConnection(urlsplit(server.address).netloc)
    connection.request("GET", path, headers=headers)
    return connection.getresponse().status


def test_only_the_printed_address_is_let_in(server):
    port, token = re.fullmatch(r"http://127.0.0.1:(\d+)/\?token=(\w{32})", server.address).groups()
    assert request(server, f"/?token={token}") == 200
    assert request(server, f"/{token}/static/design.js") == 200
    for path in ("/", "/?token=", f"/?token={token[:-1]}", "/static/design.js", "/?token=%C3%BC"):
        assert request(server, path) == 403
    assert request(server, f"/?token={token}", Host=f"other.example:{port}") == 403
    assert request(server, f"/?token={token}", Origin="http://other.example") == 403
    assert request(server, f"/{token}/static/../server.py") == 404
    assert request(server, f"/{token}/results/../study.yaml") == 404
    with pytest.raises(InvalidStatus):
        connect(f"ws://127.0.0.1:{port}/{token}/design.html/link", origin="null", proxy=None)
    sockets = psutil.Process(server.pid).net_connections()
    assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}


def test_no_command_can_name_another_file(server, bench, study):
    link = server.address.replace("http", "ws").replace("?token=", "") + "/design.html/link"
    commands = [["enter", {"keys": keys, "text": "other.csv"}] for keys in (["trials"], ["holder"])]
    with connect(link, proxy=None, max_size=None) as line:
        for command in [*commands, ["save", {}]]:
            line.send(json.dumps(command))
            while "obeyed" not in json.loads(line.recv()):
                pass
    assert study.read_text(encoding="utf-8") == BAR_STUDY


def test_a_taken_port_is_named(study):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = in_process("edit", study, "--no-browser", "--port", taken.getsockname()[1])
    assert done.returncode == 2 and "is taken" in done.stderr


@pytest.mark.slow
def test_the_page_outlives_its_solvers(bench, server):
    for worker in psutil.Process(server.pid).children():
        if "spawn_main" in " ".join(worker.cmdline()):
            worker.kill()
    bench.enter("holder.width_mm", 10)
    assert bench.readings()["front"] == bending(width=10)


@pytest.mark.slow
def test_the_search_finds_gauges_that_resolve_both_forces(bench):
    bench.press("Search layout")
    bench.page.locator("#notice", has_text="best layout").wait_for()
    bench.settle()
    assert HOSTILE not in bench.readings()
    assert all(bench.figure(f"Resolution of {force}")[0].endswith("N") for force in ("Fc", "Ff"))
    bench.press("Undo")
    bench.settle()
    assert HOSTILE in bench.readings()


@pytest.mark.slow
def test_one_button_saves_runs_and_opens_a_report_with_the_same_numbers(bench, study):
    bench.enter("holder.width_mm", 14)
    with bench.page.context.expect_page(timeout=900_000) as report:
        bench.press("Run report")
        bench.page.locator("#job", has_text="jobs done").wait_for()
    assert report.value.locator("h1").inner_text() == HOSTILE
    report.value.close()
    rows = json.loads((study.parent / "results/summary.json").read_text(encoding="utf-8"))[
        "strains"
    ]
    largest = max(row["fem"] for row in rows if row["gauge"] == "front")
    assert bench.readings()["front"] == approx(1e6 * largest, rel=5e-4)
