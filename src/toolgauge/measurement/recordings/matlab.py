"""MATLAB's .mat files up to version 7: vectors, matrices and structures of them."""

import re
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from toolgauge.arrays import Floats
from toolgauge.errors import InputError
from toolgauge.measurement.recordings.clock import Clock, Timeline, stated_clock
from toolgauge.measurement.recordings.header import time_step
from toolgauge.measurement.recordings.layout import LIMIT_COLUMNS
from toolgauge.measurement.recordings.names import heading_parts, is_time_column
from toolgauge.measurement.recordings.recording import Channel, Recording
from toolgauge.measurement.recordings.series import Collector, Series
from toolgauge.measurement.recordings.time_units import advances_evenly, time_unit

LIMIT_GB = 2
"""The file is read whole."""
_TIME_AXIS = re.compile(r"(?:.*\.)?(?:tout|Data\d+_time_.*|X(?:\(\d+\))?\.Data)")
"""These are the names that Simulink, Dewesoft and dSPACE give to the time."""


@dataclass(frozen=True)
class _Vector:
    name: str
    unit: str
    values: Floats
    group: str | None
    is_time: bool

    def series(self) -> Series:
        collector = Collector()
        collector.add(self.values)
        return collector.finish()


def read_matlab(path: Path) -> Recording:
    """Each vector and each column of a matrix is a channel, and each structure a group."""
    variables = dict(_leaves(_loaded(path)))
    recording = Recording(path, [])
    vectors = [vector for name in variables for vector in _vectors(name, variables)]
    if any(type(value).__name__ == "MatlabOpaque" for value in variables.values()):
        cause = "it holds a table, timetable or other object, which only MATLAB can read"
        remedy = "Save its columns as plain arrays, or export it with writetable."
        if not any(vector.values.size > 10 for vector in vectors):
            raise InputError(cause, remedy, file=path)
        recording.warnings.append(f"A variable was skipped: {cause}.")
    recording.synthetic = any(
        "synthetic" in f"{name} {value if isinstance(value, str) else ''}".casefold()
        for name, value in variables.items()
    )
    times = [(vector, _clock(vector)) for vector in vectors if vector.is_time]
    stated = stated_clock(_stated_step(variables))
    for vector in (vector for vector in vectors if not vector.is_time):
        fitting = [(t, c) for t, c in times if len(t.values) == len(vector.values) and c.step_s]
        own = [clock for time, clock in fitting if time.group == vector.group]
        clock = next(iter(own or [clock for time, clock in fitting if time.group is None]), None)
        clock = clock or (fitting[0][1] if len(fitting) == 1 else stated)
        recording.channels.append(
            Channel(vector.name, vector.unit, vector.series, clock, vector.group)
        )
    return recording


def _loaded(path: Path) -> dict[str, Any]:
    from scipy.io import loadmat

    if path.stat().st_size > LIMIT_GB * 1e9:
        cause = f"it is larger than the {LIMIT_GB} GB allowed for a MATLAB file"
        raise InputError(cause, "Save only the channels that you need.", file=path)
    try:
        with path.open("rb") as stream, warnings.catch_warnings(action="ignore"):
            return {k: v for k, v in loadmat(stream, simplify_cells=True).items() if k[:2] != "__"}
    except Exception as error:  # scipy raises anything from a TypeError to zlib's error.
        cause = f"it is not a sound MATLAB file ({str(error)[:80]})"
        raise InputError(cause, "In MATLAB, save it again with '-v7'.", file=path) from None


def _leaves(value: Any, name: str = "") -> Iterator[tuple[str, Any]]:
    """Yield what the structures and cells hold, under names such as 'run(2).force'."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _leaves(item, f"{name}.{key}".lstrip("."))
    elif isinstance(value, list) or (type(value) is np.ndarray and value.dtype == object):
        for number, item in enumerate(value, 1):
            yield from _leaves(item, f"{name}({number})")
    else:
        yield name, value


def _vectors(full_name: str, variables: Mapping[str, Any]) -> Iterator[_Vector]:
    array = variables[full_name]
    if type(array) is not np.ndarray or array.dtype.kind not in "biuf" or array.size < 2:
        return
    group, _, name = full_name.rpartition(".")
    if array.ndim == 1:
        name, unit = heading_parts(name)
        # catman describes Channel_1_Data in Channel_1_Header, and dSPACE a Data beside it.
        about = group if name == "Data" else full_name.removesuffix("_Data") + "_Header"
        stated = (_text(variables.get(f"{about}.{key}")) for key in ("SignalName", "Name"))
        name = next(filter(None, stated), name)
        unit = _text(variables.get(f"{about}.Unit")) or unit
        is_time = is_time_column(name, unit) or bool(_TIME_AXIS.fullmatch(full_name))
        yield _Vector(name, unit, array.astype(float), group or None, is_time)
    elif array.ndim == 2 and min(array.shape) <= LIMIT_COLUMNS:
        columns = (array.T if len(array) >= array.shape[1] else array).astype(float)
        names = _list_of_texts(variables, group, "name|label|header", len(columns))
        units = _list_of_texts(variables, group, "unit", len(columns))
        for number, values in enumerate(columns, 1):
            name, unit = heading_parts(names[number - 1] if names else f"column {number}")
            unit = units[number - 1] if units else unit
            is_even = number == 1 and len(values) > 10 and advances_evenly(values)
            is_time = is_time_column(name, unit) if names else is_even
            yield _Vector(name, unit, values, full_name, is_time)


def _list_of_texts(variables: Mapping[str, Any], group: str, called: str, count: int) -> list[str]:
    """Return a cell array in the same structure that has a text for each column of a matrix."""
    form = re.compile(rf"{re.escape(group)}\.?\w*(?:{called})s?\(\d+\)", re.IGNORECASE)
    texts = [_text(value) for name, value in variables.items() if form.fullmatch(name)]
    return texts if len(texts) == count else []


def _text(value: Any) -> str:
    return " ".join(value.split()) if isinstance(value, str) else ""


def _clock(time: _Vector) -> Clock:
    seconds, guessed = time_unit(time.name, time.unit, time.values)
    timeline = Timeline()
    timeline.add(time.values * seconds)
    clock = timeline.finish()
    clock.warnings.extend(guessed)
    return clock


def _stated_step(variables: Mapping[str, Any]) -> float | None:
    """Return the step that a number such as `Fs` or `dt` gives, unless several disagree."""
    steps = {
        time_step(f"{name.rpartition('.')[2]} = {_number_text(value)}")
        for name, value in variables.items()
        if isinstance(value, int | float | str)
    } - {None}
    return steps.pop() if len(steps) == 1 else None


def _number_text(value: float | str) -> str:
    """The exponent keeps 1.024 from being taken for a thousand."""
    return value if isinstance(value, str) else f"{value:.12e}"
