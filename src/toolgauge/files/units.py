"""The units that signals, times and the columns of tables come in."""

import math
import re
import unicodedata

_STRAIN = dict.fromkeys(("strain", "unitstrain", "ε", "eps", "m/m", "mm/mm", "in/in"), 1.0)
_STRAIN |= dict.fromkeys(("mstrain", "mε", "mm/m", "‰"), 1e-3)
_STRAIN |= dict.fromkeys(("ustrain", "ustr", "ust", "uε", "ue", "ueps", "um/m", "uin/in"), 1e-6)
_STRAIN |= {"%": 1e-2, "ppm": 1e-6}
_BRIDGE_RATIO = {"v/v": 1.0, "mv/v": 1e-3, "uv/v": 1e-6}
_VOLTS = {"v": 1.0, "mv": 1e-3, "uv": 1e-6}
_SECONDS = {"s": 1.0, "sec": 1.0, "ms": 1e-3, "msec": 1e-3, "us": 1e-6, "ns": 1e-9}
_SECONDS |= {"min": 60.0, "h": 3600.0}
_COUNTS = ("count", "counts", "lsb", "digits", "adccounts", "rawcounts")
_LBF = 4.4482216152605
UNITS_OF_KEYS: dict[str, dict[str, float]] = {
    "n": {"n": 1.0, "newton": 1, "newtons": 1, "kn": 1e3, "dan": 10, "lbf": _LBF, "lb": _LBF}
    | dict.fromkeys(("kgf", "kp"), 9.80665),
    "nm": {"nm": 1, "nmm": 1e-3, "ncm": 1e-2, "knm": 1e3, "lbfin": 0.0254 * _LBF},
    "mm": {"mm": 1, "um": 1e-3, "cm": 10, "m": 1e3, "in": 25.4, "inch": 25.4},
    "kg": {"kg": 1, "g": 1e-3, "lb": 0.45359237},
    "deg": dict.fromkeys(("deg", "degree", "degrees", "°"), 1.0) | {"rad": math.degrees(1)},
    "s": {"s": 1},
}
"""By the last word of a key, such as the n of cutting_n: the units that convert to it."""
_WORDS = (
    ("micro|μ|мк", "u"),
    ("milli|м|毫", "m"),
    ("с|秒", "s"),
    ("в", "v"),
    ("к", "k"),
    ("н", "n"),
    ("volts?", "v"),
    ("seconds?", "s"),
    ("secs", "s"),
    ("minutes?", "min"),
    ("strains", "strain"),
    ("epsilon", "eps"),
    ("per", "/"),
    (r"[-\s_\[\]()]", ""),
)


def strain_factor(unit: str) -> float | None:
    """Return what turns a value in `unit` into unit strain, or None if it is no such unit."""
    return _STRAIN.get(_plain(unit))


def ratio_factor(unit: str) -> float | None:
    """Return what turns `unit` into volts of output per volt of excitation."""
    return _BRIDGE_RATIO.get(_plain(unit))


def volt_factor(unit: str) -> float | None:
    return _VOLTS.get(_plain(unit))


def is_counts(unit: str) -> bool:
    """Whether the values are a converter's raw numbers."""
    return _plain(unit) in _COUNTS


def is_bridge_unit(unit: str) -> bool:
    return any(kind(unit) for kind in (strain_factor, ratio_factor, volt_factor, is_counts))


def key_factor(key: str, unit: str) -> float | None:
    """Return what turns `unit` into the unit of a key such as feed_mm, or None if nothing does."""
    plain = re.sub(r"/(rev|r|u|stroke)\.?$|[·*]", "", _plain(unit))
    return UNITS_OF_KEYS.get(key.rpartition("_")[2], {}).get(plain)


def second_factor(unit: str) -> float | None:
    return _SECONDS.get(_plain(unit))


def _plain(unit: str) -> str:
    # NFKC makes one letter of the two mus, and one of the two epsilons.
    text = unicodedata.normalize("NFKC", unit).casefold()
    for word, short in _WORDS:
        text = re.sub(word, short, text)
    return text
