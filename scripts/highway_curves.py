#!/usr/bin/env python3
"""Runs periodic broadcasts on straight highways, and prints their reception against distance as JSON.

  highway_curves.py BINARY CASES.json

The file holds set-ups by name, as other simulators publish them. Each becomes a study that uses only keys of the manual. For each, the
output has `distance_m` (bin centres), `reception`, `busy_ratio`, and `cpu_s` for each simulated second.
"""
import json
import math
import random
import resource
import sys
import tempfile
from pathlib import Path
from typing import Any

from checking import output

Case = dict[str, Any]

SEEDS, WARMUP_S, DURATION_S, STEP_S = 3, 3.0, 10.0, 0.25
LANE_M = 4.0
# What Streetlink adds to a payload under 802.11p with EDCA, and on sidelink.
FRAMING_BYTES = {"802.11p": 38, "sidelink": 15}


def write_trace(road: Case, path: Path) -> None:
    """Vehicles stand at random and keep their speed. For each that leaves at one end, another comes in at the other."""
    rng, length_m = random.Random(1), road["length_m"]
    starts = [(rng.random() * length_m, rng.randrange(road["lanes"])) for _ in range(round(road["vehicles_per_km"] * length_m / 1000))]
    lines = ["<fcd-export>"]
    for step in range(round((WARMUP_S + DURATION_S + 1) / STEP_S) + 1):
        lines.append(f'<timestep time="{step * STEP_S}">')
        for number, (start_m, lane) in enumerate(starts):
            heading = 1 if 2 * lane < road["lanes"] else -1
            lap, x_m = divmod(start_m + heading * road["speed_kmh"] / 3.6 * step * STEP_S, length_m)
            lines.append(f'<vehicle id="{number}_{lap:.0f}" x="{x_m:.2f}" y="{lane * LANE_M}"/>')
        lines.append("</timestep>")
    path.write_text("\n".join([*lines, "</fcd-export>"]))


def wifi_keys(access: Case) -> str:
    return (f"access: Ieee80211p, rate_mbps: {access['rate_mbps']}, sensitivity_dbm: {access['sensitivity_dbm']}, "
            f"carrier_sense_dbm: {access['carrier_sense_dbm']}, noise_dbm: {access['noise_dbm']}")


def sidelink_keys(access: Case) -> str:
    spacing_khz = access.get("spacing_khz", 15)
    subchannel_rb = 5 * access["bandwidth_mhz"] * 15 // spacing_khz // access["subchannels"]
    subcarriers = 12 * subchannel_rb * access["subchannels_per_message"]
    threshold_dbm = access.get("rsrp_threshold_dbm") or access["exclusion_total_power_dbm"] - 10 * math.log10(subcarriers)
    noise_dbm = access["noise_over_message_dbm"]
    # Without a sensitivity, only the error table decides. Nothing is decoded this far under the noise.
    sensitivity_dbm = access.get("sensitivity_dbm", noise_dbm - 6)
    # The error table stands for the MCS. Where none is given, the highest lets the message fit its subchannels.
    pool = (f"bandwidth_mhz: {access['bandwidth_mhz']}, spacing_khz: {spacing_khz}, subchannel_rb: {subchannel_rb}, "
            f"mcs: {access.get('mcs', 11)}, least_subchannels: {access['subchannels_per_message']}, "
            f"transmissions: {access['transmissions']}, keep_probability: {access['keep_probability']}, "
            f"rsrp_threshold_dbm: {threshold_dbm}, in_band_emission: {str(access['in_band_emission']).lower()}")
    return (f"access: {'NrV2x' if access['technology'] == 'NR' else 'LteV2x'}({pool}), sensitivity_dbm: {sensitivity_dbm}, "
            f"noise_dbm: {noise_dbm + 10 * math.log10(10_000 / (subcarriers * spacing_khz))}")


def study(case: Case) -> str:
    access, path_loss, decoding = case["access"], case["path_loss"], case["decoding"]
    is_wifi = access["technology"] == "802.11p"
    payload_bytes = case["bytes"] + access.get("framing_bytes", 0) - FRAMING_BYTES["802.11p" if is_wifi else "sidelink"]
    table = [(decoding["threshold_db"], 0)] if "threshold_db" in decoding else list(zip(decoding["sinr_db"], decoding["loss"]))
    return f"""Study(
    version: 2, map: Plane, traffic: Trace(file: "trace.xml"), warmup_s: {WARMUP_S}, duration_s: {DURATION_S}, seeds: {SEEDS},
    radio: (
        {wifi_keys(access) if is_wifi else sidelink_keys(access)},
        tx_power_dbm: {case["eirp_dbm"] - case["receive_gain_db"]}, antenna_gain_dbi: {case["receive_gain_db"]}, cable_loss_db: 0,
        frequency_ghz: {path_loss["frequency_ghz"]}, antenna_height_m: {path_loss["effective_height_m"]},
        propagation: WinnerB1(road_height_m: 0), shadowing: LogNormal(deviation_db: {case["shadowing_db"]}, decorrelation_m: 25),
        error_table: {table},
    ),
    awareness: Periodic(rate_hz: {case["rate_hz"]}, bytes: {payload_bytes}), measuring: (margin_m: {case["road"]["measured_m"][0]}),
    flows: Off, protocols: [], sensitivity: (radio_db: 0),
)
"""


def run(binary: str, case: Case, folder: Path) -> Case:
    write_trace(case["road"], folder / "trace.xml")
    (folder / "study.ron").write_text(study(case))
    before_s = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    awareness = json.loads(output(binary, "run", str(folder / "study.ron"), "--json"))["awareness"]
    bins = [one for one in awareness["vehicles"]["by_distance"] if one["offered"]]
    return {"distance_m": [(one["from_m"] + one["to_m"]) / 2 for one in bins], "reception": [one["reception"]["mean"] for one in bins],
            "busy_ratio": awareness["busy_ratio"],
            "cpu_s": (resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before_s) / (SEEDS * (WARMUP_S + DURATION_S))}


def main(binary: str, cases: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        print(json.dumps({name: run(binary, case, Path(folder)) for name, case in json.loads(Path(cases).read_text()).items()}))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
