# SPDX-License-Identifier: GPL-2.0-only
"""The modes that a comparison reports, each as the settings that make it."""

from typing import Sequence

from .knobs import POWER_SAVE, Option
from .scenario import Scenario, list_groups

Modes = dict[str, Option]

TWT = "twt"
RESTRICTED = "restricted twt"
OTHERS_TUNED = "others tuned"
ALONE = "others alone"
# The TXOP limit by which the AP protects restricted periods, unless it is told otherwise
TXOP_LIMIT = "1.504ms"


def get_own(scenario: Scenario) -> Modes:
    """The user's scenario under TWT."""
    return {RESTRICTED if scenario.restricted else TWT: scenario.twt}


def name_tuned(finalists: Sequence[Option]) -> Modes:
    return {f"tuned {number}": settings for number, settings in enumerate(finalists, 1)}


def list_untuned(scenario: Scenario) -> Modes:
    """Stock modes as they come. They show what tuning gains, and the rival is never worse."""
    return {mode: scenario.reach(settings) for mode, settings in list_stock(scenario).items()}


def list_stock(scenario: Scenario) -> Modes:
    if not scenario.restricted:
        # Stations in power save cannot be triggered, so two of these share their runs.
        return {**{f"{access} + power save": (f"access={access.replace('ofdma', 'edca')}",
                                              "powerSave=true")
                   for access in ("edca-rts", "edca", "ofdma")},
                "edca + dynamic power save": ("access=edca", "powerSave=dynamic"),
                "edca + U-APSD": ("access=edca", "powerSave=uapsd"),
                **{access: (f"access={access}", "powerSave=false")
                   for access in ("edca-rts", "edca", "ofdma")}}
    voice = [f"{key}.ac=VO" for number, entry in enumerate(scenario.entries, 1)
             for key, flow in scenario.list_flows(number)
             if scenario.uses_twt(entry) and not scenario.is_background(flow)]
    first = next(iter(scenario.with_twt.values()))
    limit = first.get("protection", {}).get("txopLimit", TXOP_LIMIT)
    modes = {}
    for access in ("edca", "edca-rts"):
        modes[f"{access}, AC_VO"] = (f"access={access}", *voice)
        modes[f"{access}, AC_VO, TXOP limit"] = (
            f"access={access}", f"txopLimit={TXOP_LIMIT if limit == '0ms' else limit}", *voice)
    return modes


def lend_settings(scenario: Scenario, rival: Option) -> Modes:
    """The stations without TWT get those settings of a rival that are theirs alone."""
    lent = [setting for setting in rival if setting.startswith((
        "stock.rtsThreshold=", "stock.amsdu=", "stock.txPower=", "stock.powerMargin=",
        "stock.hold=", "stock.idleTimeout=", *POWER_SAVE))]
    if "access=edca-rts" in rival and not any("rtsThreshold" in setting for setting in lent):
        lent.append("stock.rtsThreshold=0")
    own, = get_own(scenario)
    if not (scenario.has_others and lent):
        return {}
    return {f"{own}, {OTHERS_TUNED}": (*scenario.twt, *scenario.reach(lent))}


def list_restricted_variants(scenario: Scenario) -> Modes:
    plain = [f"{prefix}{group}restricted=false" for prefix, bss in scenario.with_twt.items()
             for group in [f"groups.{number}." for number, _ in enumerate(list_groups(bss), 1)]
             or [""]]
    return {f"{RESTRICTED}, all support it": (*scenario.twt,
                                              *scenario.reach(["restrictedSupport=1"])),
            TWT: (*scenario.twt, *plain)}


def list_others_alone(scenario: Scenario) -> Modes:
    """There are none if some AP would be left without stations."""
    places = list(zip(scenario.keys, scenario.entries))
    absent = [f"{key}.count=0" for key, entry in places if scenario.uses_twt(entry)]
    left = [key for key, entry in places
            if not scenario.uses_twt(entry) and scenario.count_stations(entry)]
    return {f"{ALONE}, {access}": scenario.reach([f"access={access}", *absent])
            for access in ("edca", "edca-rts")
            if all(any(key.startswith(prefix) for key in left) for prefix in scenario.bsss)}


def list_causes(scenario: Scenario) -> Modes:
    """TWT with one source of its gain turned off. Without triggers it would be the rival."""
    own, = get_own(scenario)
    bsss = scenario.with_twt.items()
    causes = {
        "sleep": [f"{prefix}sleep=false" for prefix, _ in bsss],
        "power control": [f"{prefix}radio.powerLevels=[\"{bss['radio']['maxPower']}\"]"
                          for prefix, bss in bsss],
        "dropping bursts": [f"{prefix}allocator.attributes.Admission=false" for prefix, bss in bsss
                            if scenario.get_word(bss["allocator"], "objective") == "bursts"]}
    return {f"{own} without {cause}": (*scenario.twt, *settings)
            for cause, settings in causes.items() if settings}
