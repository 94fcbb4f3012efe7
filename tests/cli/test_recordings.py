import json

import numpy as np
from command import in_process
from pytest import approx
from recorded import write_tdms
from support import toolgauge


def test_inspect_prints_only_json_and_leaves_the_file_alone(tmp_path):
    file = write_tdms(
        tmp_path / "a.tdms", {"back": np.arange(100.0)}, 50, root={"Synthetic": "yes"}
    )
    file.write_bytes(cut := file.read_bytes()[:-80])
    done = toolgauge("inspect", file, "--json")
    found = json.loads(done.stdout)
    assert found["channels"] == [
        {"name": "back", "group": "Log", "unit": "microstrain", "samples": 90}
        | {"rate_hz": approx(1612.903), "mean": 44.5, "min": 0, "max": 89}
    ]
    assert "cut off" in found["warnings"][0] and found["synthetic"] and not done.stderr
    assert (list(tmp_path.iterdir()), file.read_bytes()) == ([file], cut)


def test_a_name_cannot_steer_the_terminal(tmp_path):
    done = in_process("inspect", write_tdms(tmp_path / "a.tdms", {"a\x1b[2Jb": np.arange(9.0)}))
    assert "a [2Jb" in done.stdout


def test_bad_input_ends_with_one_message(tmp_path):
    file = write_tdms(tmp_path / "a.tdms", {"back": np.arange(99.0), "front": np.arange(99.0)})
    for arguments, message in {
        ("inspect", tmp_path / "b.tdms"): "cannot be read",
        ("strokes", file): "Choose with --channel: back, front.",
        ("strokes", file, "--windows", "3"): "--windows: '3' is no window",
    }.items():
        done = in_process(*arguments)
        assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
        assert message in done.stderr
