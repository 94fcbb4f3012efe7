"""From a recording to its mean strains: time against the usual tools, and memory.

python benchmarks/recordings.py [MINUTES]

The recordings are synthetic. The last is MINUTES (60) of four channels at 50 kS/s, and takes
0.1 GB of the temporary folder for each minute.
"""

import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter, process_time

import numpy as np
from nptdms import ChannelObject, TdmsFile, TdmsWriter

from toolgauge.measurement.recordings.reading import open_recording
from toolgauge.measurement.recordings.strains import read_strains
from toolgauge.study.acquisition import Wiring
from toolgauge.workflow.stages import recording

MICROSTRAIN = {"back": -9.0, "front": 3.5, "left": 2.0, "right": -2.0}
SLOWEST_HZ = 50_000 / 31


def seconds_of(channels, duration, rate):
    """A second at a time: strokes of 1 s every 2.5 s, with noise, offset and drift."""
    random, heights = np.random.default_rng(0), list(MICROSTRAIN.values())[:channels]
    for start in range(0, round(duration * rate), round(rate)):
        time = (start + np.arange(round(rate))) / rate
        cutting = (time > 5) & (time % 2.5 < 1)
        noise = 3 * random.standard_normal((channels, len(time)))
        yield time, np.outer(heights, cutting) + noise + 2000 + 0.05 * time


def write_tdms(file, channels, duration, rate):
    properties = {"wf_increment": 1 / rate, "unit_string": "microstrain", "synthetic": "yes"}
    with TdmsWriter(file) as writer:
        for _, rows in seconds_of(channels, duration, rate):
            named = zip(MICROSTRAIN, rows, strict=False)
            writer.write_segment([ChannelObject("Log", *pair, properties) for pair in named])


def write_text(file, channels, duration, rate):
    with file.open("w") as stream:
        names = [f"{name} [microstrain]" for name in MICROSTRAIN][:channels]
        print("Time [s]", *names, sep="\t", file=stream)
        for time, rows in seconds_of(channels, duration, rate):
            np.savetxt(stream, np.vstack([time, rows]).T, "%.6f", "\t")


def ours(file, channels):
    wiring = dict.fromkeys(list(MICROSTRAIN)[:channels], Wiring())
    return recording.run(file.parent, file, wiring, None, [], [], None, 208, None)


def theirs(file, channels):
    from pandas import read_csv
    from scipy.ndimage import uniform_filter1d

    if file.suffix == ".tdms":
        columns = [channel[:] for channel in TdmsFile.read(file)["Log"].channels()]
    else:
        columns = read_csv(file, sep="\t").to_numpy().T[1 : 1 + channels]
    return [uniform_filter1d(column, 208) for column in columns]


def as_channels(file):
    with open_recording(file) as opened:
        return [channel.series for channel in opened.channels]


def as_strains(file):
    return read_strains(file, dict.fromkeys(list(MICROSTRAIN)[:2], Wiring()))


def compare_reading(folder):
    """pandas is told the encoding, separator, decimal mark and header, which toolgauge finds."""
    from pandas import read_csv

    write_text(file := folder / "plain.txt", 2, 240, SLOWEST_HZ)
    plain = file.read_text(encoding="utf-8")
    names, *rows = plain.splitlines(keepends=True)
    german = plain.replace("\t", ";").replace(".", ",").replace("microstrain", "µm/m")
    lvm = "LabVIEW Measurement\n***End_of_Header***\nChannels\t2\n***End_of_Header***\n"
    lvm += names.replace("Time [s]", "X_Value")
    with_message = [names, *rows[:200_000], "Tare done\n", *rows[200_000:]]
    for name, text, encoding, end, told in (
        ("tabs", plain, "utf-8", "\n", {}),
        ("decimal commas", german, "utf-8", "\r\n", {"sep": ";", "decimal": ","}),
        ("cp1252", german, "cp1252", "\r\n", {"sep": ";", "decimal": ","}),
        ("UTF-16", plain, "utf-16", "\r\n", {}),
        ("an LVM header", lvm + "".join(rows), "utf-8", "\r\n", {"skiprows": 4}),
        ("a message", "".join(with_message), "utf-8", "\r\n", {"skiprows": [200_001]}),
    ):
        file.write_text(text, encoding, newline=end)
        theirs = partial(read_csv, file, encoding=encoding, **{"sep": "\t"} | told)
        peer, read, checked = in_turn(
            9, theirs, partial(as_channels, file), partial(as_strains, file)
        )
        print(
            f"Reading 240 s of text with {name}: {read:.3f} s, ratio {read / peer:.2f} to pandas; "
            f"as checked strains, ratio {checked / peer:.2f}"
        )


def in_turn(count, *works):
    """Return the median CPU time of each. They take turns, so that they meet the same machine."""
    times = np.empty((count, len(works)))
    for turn, i in np.ndindex(times.shape):
        start = process_time()
        works[i]()
        times[turn, i] = process_time() - start
    return np.median(times, axis=0)


def with_peak_memory(file):
    start, result = perf_counter(), ours(file, 4)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return result, perf_counter() - start, peak / (1e6 if sys.platform == "darwin" else 1e3)


def main(folder, minutes):
    compare_reading(folder)
    for name, write, duration in (
        ("a.tdms", write_tdms, 240),
        ("a.tdms", write_tdms, 2400),
        ("a.txt", write_text, 240),
    ):
        write(file := folder / name, 2, duration, SLOWEST_HZ)
        own, peer = in_turn(5, partial(ours, file, 2), partial(theirs, file, 2))
        print(
            f"{duration} s of two channels, {file.suffix}: {own:.3f} s to mean strains; "
            f"{peer:.3f} s to read and smooth; ratio {own / peer:.1f}"
        )
    write_tdms(file := folder / "long.tdms", 4, 60 * minutes, 50_000)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        result, seconds, megabytes = pool.submit(with_peak_memory, file).result()
    error = np.abs(1e6 * np.asarray(result["mean"]) / list(MICROSTRAIN.values()) - 1).max()
    print(
        f"{minutes:g} min of four channels at 50 kS/s, {file.stat().st_size / 1e9:.1f} GB: "
        f"{seconds:.1f} s, {megabytes:.0f} MB; {len(result['strokes'])} strokes, within {error:.2%}"
    )


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        main(Path(scratch), float(sys.argv[1]) if sys.argv[1:] else 60)
