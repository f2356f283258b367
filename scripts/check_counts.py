#!/usr/bin/env python3
"""Holds traffic that is fitted to counts against the SUMO runs that the counts are taken from.

  check_counts.py BINARY [NETWORK EDGE_DATA]

SUMO drives light and heavy traffic on a town that it makes up. From the counts on a third of its edges, the number of
vehicles must come within 25% of SUMO's. Real counts on a network must be met with a GEH under 5 at 85% of them.
Needs Debian's sumo and sumo-tools.
"""
import os
import random
import sys
import tempfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from checking import OFFLINE, SUMO_TOOLS, ask, output

WARM_UP_S: int = 600
END_S: int = 2400


def fit(binary: str, network: object, counts: object) -> dict[str, Any]:
    fitted: dict[str, Any] = ask(binary, "run", "--map", network, "--counts", counts, "--seeds", 1, "--duration", 2, "--protocols", "cbf")["counts"]
    return fitted


def vehicles_in_sumo(period_s: float) -> float:
    """The mean number on the road, with a trip starting every `period_s`. Writes the counts of all edges."""
    output(sys.executable, SUMO_TOOLS / "randomTrips.py", "-n", "town.net.xml", "-o", "trips.xml", "-e", END_S, "-p", period_s, "--seed", 1)
    Path("more.xml").write_text(f'<additional><edgeData id="all" file="all.xml" begin="{WARM_UP_S}" end="{END_S}"/></additional>')
    output("sumo", "-n", "town.net.xml", "-r", "trips.xml", "-a", "more.xml", "-e", END_S, "--summary-output", "steps.xml", *OFFLINE)
    running = [int(step.attrib["running"]) for step in ElementTree.parse("steps.xml").iter("step")][WARM_UP_S:]
    return sum(running) / len(running)


def write_a_third(kept: list[str]) -> None:
    tree = ElementTree.parse("all.xml")
    for interval in tree.iter("interval"):
        interval[:] = random.Random(1).sample(list(interval), len(interval) // 3)
        for edge in interval:
            edge.attrib = {key: value for key, value in edge.attrib.items() if key in kept}
    tree.write("third.xml")


def faults_of_runs(binary: str) -> list[str]:
    output("netgenerate", "--rand", "--rand.iterations", 120, "--seed", 1, "--tls.guess", "-o", "town.net.xml")
    faults: list[str] = []
    for period_s in [4.0, 1.2]:
        vehicles = vehicles_in_sumo(period_s)
        for label, more in [("counts alone", []), ("counts and times", ["sampledSeconds", "speed"])]:
            write_a_third(["id", "entered", "departed", *more])
            ours = fit(binary, "town.net.xml", "third.xml")
            print(f"SUMO has {vehicles:.0f} vehicles; from {label}, {ours['vehicles']} within a factor of {ours['margin']}")
            faults += [] if abs(ours["vehicles"] / vehicles - 1) <= 0.25 else [f"{label} miss {vehicles:.0f} vehicles by more than 25%"]
    return faults


def main(binary: str, real: list[Path]) -> int:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        faults = faults_of_runs(binary)
    if real:
        share = fit(binary, real[0], real[1])["geh_under_5"]
        print(f"{real[1].name}: GEH is under 5 at {share:.0%} of the counts")
        faults += [] if share >= 0.85 else [f"too few counts of {real[1].name} are met"]
    print("\n".join(faults) or "The fitted traffic agrees with its counts")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(str(Path(sys.argv[1]).resolve()), [Path(file).resolve() for file in sys.argv[2:]]) if len(sys.argv) in (2, 4) else __doc__)
