#!/usr/bin/env python3
"""Holds the SUMO importers against SUMO itself, which makes the network and the traces from the Helsinki sample.

  check_sumo.py BINARY [SCENARIO.sumocfg ...]

One movement is written as geographic FCD, x/y FCD, CSV and ns-2, and run from its .sumocfg. All must give the same
vehicles, and reachable ratios within 0.02. Each further scenario must run, with its traffic on its streets.
Needs Debian's sumo, sumo-tools and osmium-tool.
"""
import os
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from checking import OFFLINE, SUMO_TOOLS, ask, output

SAMPLE: Path = Path(__file__).resolve().parent.parent / "resources/maps/helsinki.osm.pbf"
SCENARIO: str = """<configuration><net-file value="city.net.xml"/><route-files value="city.trips.xml"/><end value="300"/>
<tripinfo-output value="mine.xml"/><ignore-route-errors value="true"/></configuration>"""


def make_traces() -> None:
    offline = ["--xml-validation", "never"]
    output("osmium", "cat", SAMPLE, "-o", "city.osm")
    kept = ["--osm-files", "city.osm", "--keep-edges.by-vclass", "passenger", *offline]
    output("netconvert", *kept, "-o", "city.net.xml")
    output("netconvert", *kept, "--simple-projection", "--proj.utm", "false", "-o", "simple.net.xml")
    # Without the attributes a roof is a building like any other.
    output("polyconvert", "--osm-files", "city.osm", "--net-file", "city.net.xml", *offline, "-o", "city.poly.xml", "--all-attributes",
         "--type-file", SUMO_TOOLS.parent / "data/typemap/osmPolyconvert.typ.xml")
    output(sys.executable, SUMO_TOOLS / "randomTrips.py", "-n", "city.net.xml", "-o", "city.trips.xml", "-e", 300, "-p", 0.7, "--seed", 1)
    Path("city.sumocfg").write_text(SCENARIO)
    for name, options in [("xy.xml", []), ("geo.xml", ["--fcd-output.geo"])]:
        output("sumo", "-c", "city.sumocfg", *OFFLINE, "--fcd-output", name, *options)
    output(sys.executable, SUMO_TOOLS / "xml/xml2csv.py", "geo.xml", "-o", "geo.csv")
    output(sys.executable, SUMO_TOOLS / "traceExporter.py", "--fcd-input", "xy.xml", "--ns2mobility-output", "moves.tcl",
         "--ns2activity-output", "active.tcl")
    Path("mine.xml").write_text("my own work")


def faults_of_formats(binary: str) -> list[str]:
    net = ["--net", "city.net.xml"]
    traces = [["geo.xml"], ["geo.csv"], ["xy.xml", *net], ["moves.tcl", *net], ["moves.tcl", *net, "--activity", "active.tcl"], ["city.sumocfg"]]
    ratios: list[float] = []
    fleets: set[int] = set()
    for trace in traces:
        results = ask(binary, "run", "--map", SAMPLE, "--from", 200, "--equipped", 0.4, "--seeds", 40, "--protocols", "cbf", "--trace", *trace)
        ratios.append(results["protocols"][0]["reachable_ratio"]["mean"])
        fleets.add(ask(binary, "inspect", *trace)["vehicles"])
        print(f"{' '.join(trace):54} reachable {ratios[-1]:.3f}")
    faults = [] if max(ratios) - min(ratios) <= 0.02 else ["the reachable ratios differ by more than 0.02"]
    faults += [] if len(fleets) == 1 else [f"the formats have {sorted(fleets)} vehicles"]
    return faults + ([] if Path("mine.xml").read_text() == "my own work" else ["running the scenario replaced one of its outputs"])


def faults_of_networks(binary: str) -> list[str]:
    faults: list[str] = []
    for network in ["city.net.xml", "simple.net.xml"]:
        ratio = ask(binary, "inspect", "geo.xml", "--map", network)["on_street_ratio"]
        faults += [] if ratio >= 0.99 else [f"only {ratio:.3f} of the geographic trace lies on {network}"]
    shapes = [poly.attrib["shape"].split() for poly in ElementTree.parse("city.poly.xml").iter("poly") if poly.attrib["type"].startswith("building")]
    closed, found = sum(shape[0] == shape[-1] and len(shape) > 3 for shape in shapes), ask(binary, "inspect", "city.net.xml")["buildings"]
    # The others are courtyards.
    faults += [] if 0.7 * closed < found < closed else [f"{found} of polyconvert's {closed} polygons are read as buildings"]
    ours, theirs = (ask(binary, "link", file, "--from=24.9427,60.1710", "--to=24.9387,60.1728")["inside_m"] for file in [SAMPLE, "city.net.xml"])
    print(f"a link runs {theirs:.1f} m inside polyconvert's buildings, and {ours:.1f} m inside OpenStreetMap's")
    return faults + ([] if ours > 0 and abs(theirs - ours) < 1 else ["polyconvert's buildings lie elsewhere"])


def faults_of_scenario(binary: str, scenario: Path) -> list[str]:
    results = ask(binary, "run", "--trace", scenario, "--seeds", 1)
    ratio, sent = results["setup"]["trace"]["on_street_ratio"], results["protocols"][0]["sent"]
    print(f"{scenario.name}: {ratio:.3f} on the streets, {sent} packets sent")
    return [] if ratio >= 0.99 and sent > 0 else [f"{scenario.name} does not run on its own streets"]


def main(binary: str, scenarios: list[Path]) -> int:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        make_traces()
        faults = faults_of_formats(binary) + faults_of_networks(binary)
        faults += [fault for scenario in scenarios for fault in faults_of_scenario(binary, scenario)]
    print("\n".join(faults) or "Streetlink agrees with SUMO")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(str(Path(sys.argv[1]).resolve()), [Path(file).resolve() for file in sys.argv[2:]]) if len(sys.argv) > 1 else __doc__)
