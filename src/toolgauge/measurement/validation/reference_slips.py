"""Where the forces miss a known load, the slip may lie in that load and not in the gauges."""

from collections.abc import Sequence
from itertools import permutations, product

from toolgauge.measurement.forces.doubts import SILENT
from toolgauge.measurement.validation.loads import REFERENCE, LoadComparison
from toolgauge.study.load_axes import symbol_of

ALIKE = 0.1
"""Two loads are taken for the same if they differ by less than this share, or by their error."""


def slip_in_the_known_load(known: Sequence[LoadComparison]) -> str:
    """Say which signs, axes or factor would remove every miss. It is empty if none would."""
    if not (missed := [entry for entry in known if entry.significant]):
        return ""
    source = known[0].source
    for theirs in permutations(missed):
        for signs in product((1, -1), repeat=len(missed)):
            pairs = list(zip(missed, signs, theirs, strict=True))
            if all(_fits(ours, sign * other.known) for ours, sign, other in pairs):
                fits = " and ".join(
                    f"our {symbol_of(ours.load)} is {'minus ' * (sign < 0)}its "
                    f"{symbol_of(other.load)}"
                    for ours, sign, other in pairs
                )
                remedy = "Check the signs and columns in the table of trials."
                if source == REFERENCE:
                    remedy = "Check acquisition.reference, where a minus turns a sign, as in -Fx."
                return f"The {source} may have other axes, since {fits}. {remedy}"
    largest = max(missed, key=lambda entry: abs(entry.known))
    factor = largest.found / largest.known if largest.known else 0
    if len(missed) > 1 and factor and all(_fits(entry, factor * entry.known) for entry in missed):
        rounded = float(f"{factor:.3g}")
        return (
            f"Each of these is {rounded:g} times the known one. Check the unit and scale of the "
            f"{source}, and the modulus and gauge factor."
        )
    return ""


def dead_reference(known: Sequence[LoadComparison]) -> str:
    """Name the reference's channels that show no cut, if they are all that we miss."""
    missed = [entry for entry in known if entry.significant and entry.source == REFERENCE]
    if not missed or any(abs(entry.known) > SILENT * abs(entry.found) for entry in missed):
        return ""
    loads = " and ".join(symbol_of(entry.load) for entry in missed)
    return (
        f"The {REFERENCE} shows no cut in its {loads}. Check its cable, its amplifier and the "
        "channel named in acquisition.reference."
    )


def _fits(ours: LoadComparison, known: float) -> bool:
    """An error that hides the load itself must not make anything fit."""
    allowed = max(ALIKE * abs(known), min(3 * ours.u_error, abs(known) / 2))
    return abs(ours.found - known) <= allowed
