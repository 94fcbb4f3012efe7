"""Reasons to doubt a force that lie in the study, or in a single channel."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from toolgauge.arrays import Floats
from toolgauge.measurement.forces.measurement import Measurement
from toolgauge.study.design import GAUGE_LIMIT_MICROSTRAIN, YIELD_STRAIN, DesignSettings
from toolgauge.study.material import Material
from toolgauge.study.study import Study

METALS = {
    "aluminium": ((2600, 2900), (69_000, 79_000)),
    "titanium": ((4400, 4600), (100_000, 120_000)),
    "cast iron": ((7000, 7400), (69_000, 170_000)),
    "steel": ((7400, 8100), (190_000, 210_000)),
    "bronze and brass": ((7400, 9000), (96_000, 120_000)),
    "nickel alloys": ((8100, 9000), (170_000, 210_000)),
}
"""Each has a range of density in kg/m³ and of modulus in MPa. The moduli are those of Gere,
Mechanics of Materials, 5th ed., but for 69 GPa, which eCourses' Mechanics gives for 6061 and for
grey iron. The densities are widened to take in alloys such as aluminium bronze."""
MODULUS_SLACK = 0.1
"""A particular alloy may lie outside its range by this share."""
OTHER_MPA_PER_KG_M3 = (7, 60)
"""Modulus over density bounds any other metal. It is 19 for tungsten and 45 for carbide."""
LIGHTEST_METAL_KG_M3 = 2500
"""Below this density lie plastics and composites, whose modulus may be anything."""
MPA_PER_KSI = 6.895
SILENT = 0.05
"""A channel shows no cut if it reads less than this share of what it should."""


@dataclass(frozen=True)
class Doubt:
    cause: str
    """A word or two that programs can test for."""
    text: str
    gauges: tuple[str, ...] = ()
    """The gauges to look at. With none named, it concerns them all."""


def study_doubts(study: Study) -> list[Doubt]:
    """What can be doubted before anything is measured."""
    unnamed = tuple(
        name
        for name, gauge in study.gauges.items()
        if len(study.all_patterns[gauge.pattern].grids) > 1
        and not (gauge.arms or "bridge" in gauge.model_fields_set)
    )
    text = (
        f"The pattern of {quoted(unnamed)} has several grids, but no `bridge:` is named, so its "
        "first grid was taken as a quarter bridge. If two are wired as a half bridge, the forces "
        "are 30 % or more off. Name the bridge, even if it is `quarter`."
    )
    return [*_odd_modulus(study.material), *[Doubt("bridge", text, unnamed)] * bool(unnamed)]


def _odd_modulus(material: Material) -> Iterator[Doubt]:
    modulus, density = material.youngs_modulus_mpa, material.density_kg_m3
    lowest, highest = _moduli_of_metals(density)
    if density < LIGHTEST_METAL_KG_M3 or lowest <= modulus <= highest:
        return
    like_ksi = 55_000 < MPA_PER_KSI * modulus < 230_000
    if "density_kg_m3" in material.assumed and not like_ksi:
        return  # Steel's density was only filled in, and changes no force.
    remedy = "Check both, and their units."
    if like_ksi:
        remedy = (
            f"If the modulus is in ksi, write {MPA_PER_KSI * modulus:.0f}; else give its density."
        )
    text = (
        f"No metal of density {density:g} kg/m³ has a Young's modulus of {modulus:g} MPa, and "
        f"every force that is not calibrated is proportional to the modulus. {remedy}"
    )
    yield Doubt("modulus", text)


def _moduli_of_metals(density: float) -> tuple[float, float]:
    """The lowest and the highest modulus that a metal of this density has."""
    moduli = [
        e for (light, heavy), ends in METALS.values() if light <= density <= heavy for e in ends
    ]
    if not moduli:
        return OTHER_MPA_PER_KG_M3[0] * density, OTHER_MPA_PER_KG_M3[1] * density
    return (1 - MODULUS_SLACK) * min(moduli), (1 + MODULUS_SLACK) * max(moduli)


@dataclass(frozen=True)
class StrainLimit:
    cause: str
    strain: float
    words: str
    key: str


def strain_limits(material: Material, design: DesignSettings) -> list[StrainLimit]:
    def limit(cause: str, name: str, strain: float, key: str) -> StrainLimit:
        assumed = "" if getattr(design, key) else " (assumed)"
        return StrainLimit(cause, strain, f"{name} of {1e6 * strain:.0f} µε{assumed}", key)

    strength, rated = design.yield_strength_mpa, design.gauge_limit_microstrain
    at_yield = strength / material.youngs_modulus_mpa if strength else YIELD_STRAIN
    at_most = 1e-6 * (rated or GAUGE_LIMIT_MICROSTRAIN)
    return [
        limit("yield", "the yield strain", at_yield, "yield_strength_mpa"),
        limit("gauge limit", "its limit", at_most, "gauge_limit_microstrain"),
    ]


def overstrained(measurement: Measurement, design: DesignSettings) -> Iterator[Doubt]:
    """Beyond yield or the gauge's limit nothing is linear, but more often a unit is wrong."""
    strains = np.abs(measurement.reading.mean)
    gauge = measurement.reading.gauges[strains.argmax()]
    for limit in strain_limits(measurement.sensor.gauging.material, design):
        if strains.max() > limit.strain:
            text = (
                f"The gauge '{gauge}' reads {1e6 * strains.max():.0f} µε, which is beyond "
                f"{limit.words}. Check the unit of the readings: in a table write it like "
                f"'{gauge} [mV/V]', or set acquisition.unit. If the unit is right, check the "
                f"sensor for damage, and design.{limit.key}."
            )
            yield Doubt(limit.cause, text, (gauge,))
            return


def silent_channels(measurement: Measurement, loads: Floats, known: bool) -> Iterator[Doubt]:
    """The gauges that show no cut although they would under each of these (cases, loads), which
    are the study's or else the one that is `known`."""
    reading, expected = measurement.reading, loads @ measurement.readout.sensitivities.T
    responds = np.all([measurement.sensor.responds(load, 0.1) for load in loads], axis=0)
    source = "the known load" if known else "the study's loads"
    for i, gauge in enumerate(reading.gauges):
        others = np.arange(len(reading.gauges)) != i
        sizes = np.linalg.norm(expected[:, others], axis=1)
        if not (responds[measurement.rows[i]] and sizes.all()):
            continue
        should = np.min(np.abs(expected[:, i]) / sizes) * np.linalg.norm(reading.mean[others])
        noise = 3 * reading.standard[i]
        # In ploughing a bending bridge reads little for its axial one, but still the more.
        faint = min(SILENT * should, float(np.linalg.norm(reading.mean[others])))
        if abs(reading.mean[i]) < max(faint, noise) and should > 3 * noise:
            text = (
                f"The gauge '{gauge}' shows no cut, although beside the others it should read "
                f"about {1e6 * should:.3g} µε under {source}. Check its bond, its leads and its "
                "channel."
            ) + " If the load was really so, list one like it under `loads:`." * (not known)
            yield Doubt("dead", text, (gauge,))


def twin_channels(measurement: Measurement, loads: Floats, noisy: bool) -> Iterator[Doubt]:
    """The same data under two names. Made-up or rounded strains may be equal by right."""
    reading, expected = measurement.reading, loads @ measurement.readout.sensitivities.T
    for pair in map(list, combinations(range(len(reading.gauges)), 2)):
        first, second = reading.mean[pair]
        apart = np.ptp(expected[:, pair], axis=1) > 0.1 * np.abs(expected[:, pair]).max(axis=1)
        if abs(first - second) < 1e-9 * abs(first) and (noisy or apart.all()):
            gauges = tuple(reading.gauges[i] for i in pair)
            text = (
                f"The gauges {quoted(gauges)} hold identical data, so one channel was probably "
                "recorded or copied twice. Check the acquisition's channel list and the columns."
            )
            yield Doubt("same data", text, gauges)


def quoted(names: Sequence[str], joint: str = "and") -> str:
    """'a', 'b' and 'c'"""
    *first, last = [f"'{name}'" for name in names] or [""]
    return f"{', '.join(first)} {joint} {last}" if first else last
