"""Whether a trial's gauges together tell a believable story, and which slip would explain it.

Where a second opinion objects, each way of reversing or swapping the leads is tried against them
all, and then each factor on one gauge.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from toolgauge.arrays import Floats
from toolgauge.measurement.forces.doubts import SILENT, Doubt, quoted
from toolgauge.measurement.forces.measurement import Measurement
from toolgauge.measurement.forces.opinions import Opinions, amount
from toolgauge.measurement.validation.loads import LoadComparison
from toolgauge.measurement.validation.reference_slips import dead_reference, slip_in_the_known_load
from toolgauge.study.load_axes import symbol_of

GAINS = np.geomspace(1 / 5, 5, 161)
"""These are tried for a gauge that is half loose. They lie 2 % apart."""
MODEST_GAIN_ERROR = 0.1
CHECK_THE_GAIN = "Check the bridge type in the study and in the recorder, and the gauge's bond."


@dataclass(frozen=True)
class _Slip:
    words: str
    gauges: list[str]
    undone: Floats
    """The strains as they would have been without it."""


def implausible(
    measurement: Measurement, margin: Floats, known: Sequence[LoadComparison]
) -> Iterator[Doubt]:
    """`margin` is the expanded uncertainty of each measured load."""
    opinions, strains = Opinions(measurement, known), measurement.reading.mean
    if not (objections := opinions.objections(strains, margin)):
        return
    cause = next(iter(objections))

    def cures(undone: Floats) -> bool:
        return not opinions.objections(undone, 0 * margin, undone=True)

    def explains(undone: Floats) -> bool:
        """Some factor makes almost any result look like a cut, so that alone says nothing."""
        return (cause != "implausible" or opinions.like_the_studys(undone)) and cures(undone)

    leads = [slip for slip in _wrong_leads(measurement) if cures(slip.undone)]
    theirs = slip_in_the_known_load(known)
    likely = theirs or any(explains(slip.undone) for slip in leads)
    gains = [] if likely else list(_wrong_gains(measurement, explains))
    slips = sorted(leads + gains, key=lambda slip: not explains(slip.undone))
    if gains:
        remedy = f"{CHECK_THE_GAIN} If they are right, check the dimensions and `uncertainty:`."
    elif leads:
        remedy = "Check the leads and channels; acquisition.channels.NAME.reversed turns a sign."
    else:
        also = f"the {known[0].source}, " if known else ""
        remedy = (
            ""
            if theirs
            else f"Check the gauges, their channels, {also}the dimensions and `uncertainty:`."
        )
    suspects = tuple(dict.fromkeys(gauge for slip in slips for gauge in slip.gauges))
    ours = [*_outcomes(opinions, slips), remedy]
    # A result that would pass with no known load beside it points to that load first.
    if (first := theirs or dead_reference(known)) and _believable_alone(measurement, margin):
        otherwise = [f"If the {known[0].source} is right, the gauges are at fault."] * bool(slips)
        rest = [*otherwise, *ours] if slips else []
        yield Doubt(cause, " ".join([*objections.values(), first, *rest]))
        return
    text = " ".join(filter(None, [*objections.values(), *ours, first]))
    yield Doubt(
        "sign" if leads and not gains else cause, text, suspects or opinions.odd_ones(strains)
    )


def _believable_alone(measurement: Measurement, margin: Floats) -> bool:
    alone, strains = Opinions(measurement, []), measurement.reading.mean
    return alone.like_the_studys(strains, margin) and not alone.objections(strains, margin)


def unchecked(
    measurement: Measurement, margin: Floats, known: Sequence[LoadComparison]
) -> Iterator[tuple[str, bool]]:
    """Unless all loads are known, some faults would change the result and yet pass every test.

    Yield a sentence for each, and whether it is a warning, as when the study's loads hint at it."""
    opinions = Opinions(measurement, known)
    if not opinions.all_known:
        yield from (signs := list(_unchecked_signs(opinions, margin)))
        if not any(warns for _, warns in signs):
            yield from _hinted_gains(opinions, margin)
        yield from _unchecked_gains(opinions, margin)
        yield from _unchecked_silence(measurement)


def _unchecked_signs(opinions: Opinions, margin: Floats) -> Iterator[tuple[str, bool]]:
    if not (reversible := _unnoticed(opinions, margin, -1)):
        return
    text = (
        f"The sign of {quoted(list(reversible))} is unchecked: reversed leads would change the "
        "result and pass every test. A known load, a calibration or a spare gauge checks it."
    )
    hinted = [gauge for gauge, turned in reversible.items() if opinions.like_the_studys(turned)]
    if warns := bool(hinted and not opinions.like_the_studys(opinions.measurement.reading.mean)):
        text += (
            f" The result is unlike the study's loads. With '{hinted[0]}' reversed it would be "
            f"{opinions.in_words(reversible[hinted[0]])}."
        )
    yield text, warns


def _hinted_gains(opinions: Opinions, margin: Floats) -> Iterator[tuple[str, bool]]:
    """A real cut may be unlike the study's loads too, so this is never more than a warning."""
    measurement, strains = opinions.measurement, opinions.measurement.reading.mean

    def explains(undone: Floats) -> bool:
        return opinions.like_the_studys(undone) and not opinions.objections(undone, margin, True)

    if not opinions.like_the_studys(strains, margin):
        calibrated = measurement.correction.gauges()
        slips = [s for s in _wrong_gains(measurement, explains) if s.gauges[0] not in calibrated]
        if slips:
            text = (
                "The result is unlike the study's loads, and one wrong gain would explain that. "
                f"{' '.join(_outcomes(opinions, slips))} {CHECK_THE_GAIN} If the load was really "
                "so, list one like it under `loads:`."
            )
            yield text, True


def _unchecked_gains(opinions: Opinions, margin: Floats) -> Iterator[tuple[str, bool]]:
    measurement, strains = opinions.measurement, opinions.measurement.reading.mean
    if scalable := _unnoticed(opinions, margin, 1 - MODEST_GAIN_ERROR, 1 + MODEST_GAIN_ERROR):
        moves = np.abs((np.array(list(scalable.values())) - strains) @ measurement.inverse.T)
        newtons = measurement.sensor.newtons[measurement.measured]
        gauge, load = np.unravel_index(((moves > margin) * moves * newtons).argmax(), moves.shape)
        name = measurement.names[load]
        text = (
            f"The gain of {quoted(list(scalable))} is unchecked: an error of "
            f"{100 * MODEST_GAIN_ERROR:g} % in '{list(scalable)[gauge]}' would move "
            f"{symbol_of(name)} by {amount(moves[gauge, load], name)}, beyond its 95 % interval, "
            "and could pass every test. A calibration with a dead weight checks it."
        )
        yield text, False


def _unchecked_silence(measurement: Measurement) -> Iterator[tuple[str, bool]]:
    reading, sensitivities = measurement.reading, measurement.readout.sensitivities
    # A gauge that has no spare beside it is always fitted exactly.
    alone = np.diag(sensitivities[:, measurement.measured] @ measurement.inverse) > 0.99
    sizes = np.abs(reading.mean)
    faint = sizes < SILENT * sizes.max()
    if reading.scatter_known:  # An axial bridge reads little by right, but clearly above its noise.
        faint &= sizes < np.maximum(5 * reading.standard, 0.1 * SILENT * sizes.max())
    if silent := [reading.gauges[i] for i in np.flatnonzero(alone & faint)]:
        text = (
            f"Whether {quoted(silent)} can respond is unchecked: there is next to no reading, as "
            "from a dead gauge, and no spare gauge to compare with. Load it once by hand."
        )
        yield text, False


def _unnoticed(opinions: Opinions, margin: Floats, *factors: float) -> dict[str, Floats]:
    """The gauges on which one of these factors would matter and raise no objection, each with the
    strains that it would give."""
    measurement, found = opinions.measurement, {}
    strains, calibrated = measurement.reading.mean, measurement.correction.gauges()
    for (i, gauge), factor in product(enumerate(measurement.reading.gauges), factors):
        changed = _scaled(strains, i, factor)
        matters = np.any(np.abs(measurement.inverse @ (changed - strains)) > margin)
        if matters and gauge not in calibrated and not opinions.objections(changed, margin, True):
            found[gauge] = changed
    return found


def _wrong_leads(measurement: Measurement) -> Iterator[_Slip]:
    gauges, strains = measurement.reading.gauges, measurement.reading.mean
    for i, gauge in enumerate(gauges):
        yield _Slip(f"the sign of '{gauge}' is reversed", [gauge], _scaled(strains, i, -1))
    if len(gauges) > 1:
        yield _Slip("the sign of every gauge is reversed", gauges, -strains)
    for i, j in combinations(range(len(gauges)), 2):
        swapped, pair = strains.copy(), [gauges[i], gauges[j]]
        swapped[[i, j]] = strains[[j, i]]
        yield _Slip(f"{quoted(pair)} are swapped", pair, swapped)


def _wrong_gains(measurement: Measurement, explains: Callable[[Floats], bool]) -> Iterator[_Slip]:
    """For each gauge, the gain that explains the strains best. Those of a wrong bridge type are
    preferred."""
    strains = measurement.reading.mean
    poisson = 1 + measurement.sensor.gauging.material.poisson_ratio
    of_bridges = [ratio**power for ratio in (poisson, 2, 2 * poisson, 4) for power in (1, -1)]
    for i, gauge in enumerate(measurement.reading.gauges):
        plain, fitting = (
            [gain for gain in gains if explains(_scaled(strains, i, 1 / gain))]
            for gains in (of_bridges, GAINS)
        )
        if plain or fitting:
            middle = np.median(np.log(fitting or plain))
            gain = min(plain or fitting, key=lambda gain: abs(np.log(gain) - middle))
            words = f"'{gauge}' reads {gain:.3g} times what it should"
            words += ", as with a wrong bridge type" * bool(plain)
            yield _Slip(words, [gauge], _scaled(strains, i, 1 / gain))


def _outcomes(opinions: Opinions, slips: Sequence[_Slip]) -> list[str]:
    return [f"If {s.words}, the result is {opinions.in_words(s.undone)}." for s in slips[:3]]


def _scaled(strains: Floats, gauge: int, factor: float) -> Floats:
    return np.where(np.arange(len(strains)) == gauge, factor * strains, strains)
