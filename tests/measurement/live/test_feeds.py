"""A file that is read while it grows gives the samples that it gives when it is finished."""

import struct

import numpy as np
import pytest
from nptdms import ChannelObject, TdmsWriter
from pytest import approx
from recorded import lvm_text, write_tdms

from toolgauge.errors import InputError
from toolgauge.measurement.live.feeds import Follower, Replay
from toolgauge.measurement.recordings.strains import read_strains
from toolgauge.study.acquisition import Wiring

BACK, FRONT = np.random.default_rng(0).normal([[300], [-120]], 3, (2, 4000)).round(4)
CHANNELS, WIRING = {"back": BACK, "front": FRONT}, {"back": Wiring(), "front": Wiring()}
TIMING = {"wf_increment": 0.01, "unit_string": "microstrain"}


def table(line="{:.3f},{},{}", heading="Time [s],back [µε],front [µε]", end="\n"):
    rows = (line.format(i / 100, *pair) for i, pair in enumerate(zip(BACK, FRONT, strict=True)))
    return end.join([heading, *rows, ""])


def one_by_one(path):
    """LabVIEW's TDMS Write, called for each channel in turn."""
    with TdmsWriter(path) as writer:
        for start in range(0, 4000, 50):
            for name, values in CHANNELS.items():
                writer.write_segment([ChannelObject("Log", name, values[start:][:50], TIMING)])


def stamped(path):
    stamps = np.datetime64("2024-03-01") + np.arange(4000) * np.timedelta64(10, "ms")
    write_tdms(path, {"Time": stamps.astype("M8[us]"), **CHANNELS}, 40, wf_increment=None)


KINDS = {
    "csv": lambda path: path.write_bytes(table().encode()),
    "windows": lambda path: path.write_bytes(table(end="\r\n").encode("utf-8-sig")),
    "utf-16": lambda path: path.write_bytes(table(end="\r\n").encode("utf-16")),
    "labels": lambda path: path.write_text(table("t: {:.2f} s back: {} ue front: {} ue", "Ready")),
    "lvm": lambda path: path.write_text(lvm_text(CHANNELS, mark=",")),
    "lvm with headers": lambda path: path.write_text(
        lvm_text(CHANNELS, x_columns="No", per_write=100, headings=True)
    ),
    "lvm whose time restarts": lambda path: path.write_text(
        lvm_text(CHANNELS, per_write=100, restarts=True)
    ),
    "tdms": lambda path: write_tdms(path, CHANNELS, 50),
    "tdms one by one": one_by_one,
    "tdms with time stamps": stamped,
}


def drained(follower):
    arrivals = [follower.poll()]
    while arrivals[-1].behind:
        arrivals.append(follower.poll())
    return [arrival.strains for arrival in arrivals if arrival.strains]


def joined(portions, key="values"):
    return np.concatenate([getattr(portion, key) for portion in portions])


def followed(finished, growing, wiring):
    """Append a file's bytes in pieces of any size, and look after each."""
    raw, random, portions = finished.read_bytes(), np.random.default_rng(1), []
    ends = np.r_[0:9, random.integers(0, 3000, 15), random.integers(0, len(raw), 40), len(raw)]
    follower = Follower(growing, wiring, None)
    with growing.open("wb", buffering=0) as file:
        for end in np.unique(ends):
            file.write(raw[file.tell() : end])
            portions += drained(follower)
    return portions


@pytest.mark.parametrize("kind", KINDS)
def test_every_sample_arrives_once_and_at_its_time(kind, tmp_path):
    KINDS[kind](tmp_path / "finished")
    wiring = dict.fromkeys(CHANNELS, Wiring(unit="microstrain"))
    portions = followed(tmp_path / "finished", tmp_path / "growing", wiring)
    assert len(portions) > 20
    assert 1e6 * joined(portions) == approx(np.c_[BACK, FRONT], abs=1e-9)
    whole = read_strains(tmp_path / "finished", wiring)
    assert joined(portions, "time_s") == approx(whole.time_s, abs=1e-6)


@pytest.mark.parametrize(
    "name, channel",
    [
        ("cutting/turning_f416_a100.lvm", "Fz"),
        ("strain/uconn_steel_700Hz.lvm", "column 2"),
        ("rigs/catman_ascii_export.asc", "FTG1"),
        ("dynamometer/dynoware_slotting_f300.csv", "Fx"),
        ("tdms/nptdms_raw1.tdms", "Second Chan"),
        ("tdms/juren_DAQ-sim.tdms", "U"),
    ],
)
def test_other_peoples_recordings_are_followed(name, channel, shared_data, tmp_path):
    wiring = {"gauge": Wiring(channel=channel, unit="microstrain")}
    portions = followed(shared_data / name, tmp_path / "growing", wiring)
    assert np.array_equal(joined(portions), read_strains(shared_data / name, wiring).values)


@pytest.mark.parametrize("length", ["corrected afterwards", "unknown", "reserved"])
def test_a_tdms_segment_that_grows_in_place(length, tmp_path):
    """LabVIEW adds chunks to its last segment while the channels and their counts stay the same."""
    path = write_tdms(tmp_path / "log.tdms", {"back": BACK[:100], "front": FRONT[:100]})
    follower, end = Follower(path, WIRING, None), path.stat().st_size
    with path.open("r+b", buffering=0) as file:

        def write_at(place, data):
            file.seek(place)
            file.write(data)
            return drained(follower)

        portions = write_at(12, struct.pack("<q", end - 28 if length[0] == "c" else -1))
        file.truncate(10**6 if length == "reserved" else end)
        for start in range(100, 4000, 100):
            chunk = BACK[start:][:100].tobytes() + FRONT[start:][:100].tobytes()
            portions += write_at(end, chunk[:777]) + write_at(end + 777, chunk[777:])
            end += len(chunk)
            if length == "corrected afterwards":
                portions += write_at(12, struct.pack("<q", end - 28))
    assert 1e6 * joined(portions) == approx(np.c_[BACK, FRONT])


def test_it_waits_for_the_file_and_its_data_and_notices_another(tmp_path):
    follower = Follower(path := tmp_path / "log.csv", WIRING, None)
    assert "does not exist yet" in follower.poll().obstacle
    path.write_text(table().partition("\n")[0] + "\n", encoding="utf-8")
    assert "first samples" in follower.poll().obstacle and follower.quiet_s == 0
    path.write_text(table(), encoding="utf-8")
    assert len(joined(drained(follower))) == 4000
    # The new file has the same header, and is longer before it is seen.
    path.write_text(table("{0:.5f},{2},{1}"), encoding="utf-8")
    assert follower.poll().anew
    assert 1e6 * joined(drained(follower)) == approx(np.c_[FRONT, BACK])


def test_a_channel_that_is_no_longer_written_does_not_hold_up_the_others(tmp_path):
    channels = {"back": BACK, "front": FRONT[:2000]}
    with TdmsWriter(tmp_path / "finished") as writer:
        for i in range(0, 4000, 40):
            parts = [(name, own[i : i + 40]) for name, own in channels.items() if i < len(own)]
            writer.write_segment([ChannelObject("Log", *part, TIMING) for part in parts])
    back, front = 1e6 * joined(followed(tmp_path / "finished", tmp_path / "growing", WIRING)).T
    assert back == approx(BACK) and front[:2000] == approx(FRONT[:2000])
    assert np.isnan(front[2000:]).all()


def test_what_cannot_be_followed_is_explained(tmp_path):
    (path := tmp_path / "log.csv").write_text(table(heading="Time [s],back,front"))
    assert "Set acquisition.unit" in Follower(path, WIRING, None).poll().obstacle
    path.write_text(table("{:.2f},{},"), encoding="utf-8")
    assert "'front': it has no values" in Follower(path, WIRING, None).poll().obstacle
    path.write_bytes(b"MATLAB 5.0 MAT-file")
    with pytest.raises(InputError, match="Replay it"):
        Follower(path, WIRING, None).poll()


def test_a_replay_keeps_the_recordings_pace(tmp_path):
    (path := tmp_path / "log.csv").write_text(table(), encoding="utf-8")
    replay = Replay(path, WIRING, None, clock=iter([100, 101.505, 200]).__next__)
    assert [len(replay.poll().strains.time_s) for _ in range(2)] == [1, 150]
    assert replay.quiet_s == 0
    assert replay.poll().strains.time_s[[0, -1]] == approx([1.51, 39.99])
    assert replay.quiet_s == np.inf


def test_a_line_that_is_left_out_later_is_announced(tmp_path):
    (path := tmp_path / "log.csv").write_text(table(), encoding="utf-8")
    follower = Follower(path, WIRING, None)
    assert follower.poll().strains.warnings == []
    with path.open("a", encoding="utf-8") as stream:
        stream.write("Tare done\n40.000,1.5,2.5\n")
    assert "line 4002, 'Tare done'" in follower.poll().strains.warnings[0]


def test_a_real_log_that_numbers_its_samples_and_has_two_clocks(tmp_path, shared_data):
    log = shared_data / "rigs/load_on_off_8_times.csv"
    (path := tmp_path / "log.csv").write_bytes(b"".join(log.read_bytes().splitlines(True)[:900]))
    wiring = {"back": Wiring(channel="tal", unit="microstrain")}
    counts = np.loadtxt(path, delimiter=",", skiprows=1, usecols=[5], ndmin=2)
    assert 1e6 * joined(followed(path, tmp_path / "growing", wiring)) == approx(counts)
