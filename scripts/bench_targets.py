#!/usr/bin/env python3
"""Holds the speed of a city's runs against Streetlink 0.1, and prints the table of the performance page.

  bench_targets.py FOLDER DURATION MAP...

FOLDER has the programs `old` and `new` that `bench_commit.py build e0a2893 FOLDER` leaves. Needs GNU time and two cores.
It fails if the number of cores changes any result.
"""
import json
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measuring import Cost, measure

CITY_VEHICLES: int = 10_000
SLOW_VEHICLES: int = 2_000
CITY: dict[str, str] = {"CBF": "cbf", "GPCR": "gpcr", "MIRP": "mirp", "RIVER": "river"}
SLOW: dict[str, str] = {"VSR": "vsr", "Flooding": "flood", "GPCR with HLS": "gpcr --location hls", "GPCR with GLS": "gpcr --location gls"}


def run(program: Path, version: int, options: str, street_map: str, jobs: int) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder) / "city.ron"
        study.write_text(f"Study(version: {version}, seeds: 1)")
        return measure(program, "run", study, "--map", street_map, *options.split(), "--jobs", jobs, "--json", runs=1)


def figures(cost: Cost) -> list[object]:
    """Those that both programs have, and that any change of a run would move."""
    results = json.loads(cost.printed)
    own = [results["protocols"][0][key] for key in ["delivery_ratio", "hops", "delay_p50_ms", "bytes_per_packet"]]
    return [*own, results["connectivity"]["reliability"]]


def cells(folder: Path, options: str, street_map: str, is_city: bool) -> list[str]:
    """On one core both programs work at once, so that a busy host slows both alike."""
    with ThreadPoolExecutor() as pool:
        old, new = pool.map(lambda name: run(folder / name, 1, options, street_map, jobs=1), ["old", "new"])
    row = [f"{old.cpu_s:.0f} s", f"{old.cpu_s / new.cpu_s:.2f}"]
    is_same = "yes" if figures(old) == figures(new) else "no"
    if not is_city:
        return [*row, "", "", f"{new.peak_mb:.0f} MB", is_same]
    both, street = (run(folder / "new", version, options, street_map, jobs=2) for version in [1, 2])
    if both.printed != new.printed:
        sys.exit(f"a second core changes the results for {options} on {street_map}")
    peak_mb = max(cost.peak_mb for cost in [new, both, street])
    return [*row, f"{new.wall_s / both.wall_s:.2f}", f"{old.wall_s / street.wall_s:.2f}", f"{peak_mb:.0f} MB", is_same]


def main(folder: Path, duration_s: str, maps: list[str]) -> None:
    print("| Map | With | Streetlink 0.1 | Version 1 on one core | A second core | Version 2 on two cores | Peak memory | Same results |")
    print("|---" * 8 + "|")
    for vehicles, protocols in [(CITY_VEHICLES, CITY), (SLOW_VEHICLES, SLOW)]:
        for street_map in maps:
            for label, protocol in protocols.items():
                options = f"--vehicles {vehicles} --duration {duration_s} --protocols {protocol}"
                row = cells(folder, options, street_map, vehicles == CITY_VEHICLES)
                print("|", " | ".join([Path(street_map).name.split(".")[0], label, *row]), "|", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2], sys.argv[3:]) if len(sys.argv) > 3 else sys.exit(__doc__)
