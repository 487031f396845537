# SPDX-License-Identifier: GPL-2.0-only
"""The modes that a comparison reports, each as the settings that make it."""

from typing import Sequence

from .knobs import POWER_SAVE, Option
from .scenario import Scenario

Modes = dict[str, Option]

TWT = "twt"
RESTRICTED = "restricted twt"
OTHERS_TUNED = "others tuned"
ALONE = "others alone"
# The TXOP limit by which the AP protects restricted periods, unless it is told otherwise
TXOP_LIMIT = "1.504ms"


def get_own(scenario: Scenario) -> Modes:
    """The user's scenario under TWT."""
    return {RESTRICTED if scenario.restricted else TWT: ("access=twt",)}


def name_tuned(finalists: Sequence[Option]) -> Modes:
    return {f"tuned {number}": settings for number, settings in enumerate(finalists, 1)}


def list_untuned(scenario: Scenario) -> Modes:
    """Stock modes as they come. They show what tuning gains, and the rival is never worse."""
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
    limit = scenario.resolved.get("protection", {}).get("txopLimit", TXOP_LIMIT)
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
    return {f"{own}, {OTHERS_TUNED}": ("access=twt", *lent)} if scenario.has_others and lent else {}


def list_restricted_variants(scenario: Scenario) -> Modes:
    plain = [f"groups.{number}.restricted=false" for number in range(1, len(scenario.groups) + 1)]
    return {f"{RESTRICTED}, all support it": ("access=twt", "restrictedSupport=1"),
            TWT: ("access=twt", *(plain or ["restricted=false"]))}


def list_others_alone(scenario: Scenario) -> Modes:
    absent = [f"stations.{number}.count=0" for number, entry in enumerate(scenario.entries, 1)
              if scenario.uses_twt(entry)]
    return {f"{ALONE}, {access}": (f"access={access}", *absent)
            for access in ("edca", "edca-rts") if scenario.has_others}


def list_causes(scenario: Scenario) -> Modes:
    """TWT with one source of its gain turned off. Without triggers it would be the rival."""
    own, = get_own(scenario)
    causes = {"sleep": "sleep=false",
              "power control": f"radio.powerLevels=[\"{scenario.resolved['radio']['maxPower']}\"]"}
    if scenario.get_word(scenario.resolved["allocator"], "objective") == "bursts":
        causes["dropping bursts"] = "allocator.attributes.Admission=false"
    return {f"{own} without {cause}": ("access=twt", setting) for cause, setting in causes.items()}
