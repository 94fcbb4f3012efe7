"""How often the mean of a recording's cuts is wrong with no warning, and how often a warning is
given for nothing: `python benchmarks/cuts.py [SIGNALS OF EACH KIND] [FIRST SEED]`.

The signals are random. Three kinds are made from the public records that docs/cuts.md lists, if
they are in ../shared/data or $TOOLGAUGE_DATA. The others are synthetic. A result is wrong if a
channel is off by more than three standard uncertainties and by more than 2 % of the largest
channel. Only a doubt counts as a warning, and a mere note does not.
"""

import sys
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from passes import CLEAN, HOSTILE
from real_passes import excerpt, played_back
from support import DATA

from toolgauge.measurement.cuts.analysis import analyse_cuts


def outcome(signals, truth, windows=()):
    found = analyse_cuts(signals, windows)
    if found.average is None:
        return "refused"
    if found.doubts:
        return "doubted"
    if truth is None:
        return "silent"
    allowed = np.maximum(3 * found.average.uncertainty, 0.02 * np.abs(truth).max())
    return "silent" if (np.abs(found.average.mean - truth) > allowed).any() else "right"


def main(count=500, first_seed=0):
    print("| Kind | Right | Doubted | Refused | Wrong with no warning |\n|---|---|---|---|---|")
    counts, ordinary, hostile = {}, dict(CLEAN), dict(HOSTILE)
    if DATA.is_dir():
        ordinary["Real passes, played back"] = partial(played_back, DATA)
        hostile["Real excerpts"] = partial(excerpt, DATA)
        hostile["Real excerpts with a window"] = partial(excerpt, DATA, with_window=True)
    for name, make in (ordinary | hostile).items():
        seeds = range(first_seed, first_seed + count)
        own = counts[name] = Counter(outcome(*make(np.random.default_rng(seed))) for seed in seeds)
        cells = [own[key] for key in ("right", "doubted", "refused", "silent")]
        print(f"| {name} | {' | '.join(map(str, cells))} |", flush=True)
    silent = sum(own["silent"] for own in counts.values())
    alarms = sum(counts[name]["doubted"] + counts[name]["refused"] for name in ordinary)
    total, clean = count * len(counts), count * len(ordinary)
    print(f"\nWrong with no warning: {silent} of {total}, or {silent / total:.2%}.")
    print(f"False alarms: {alarms} of {clean} clean signals, or {alarms / clean:.2%}.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
