#!/usr/bin/env python3
"""Runs scenarios that set their own FCD options through each of several versions of SUMO.

  check_sumo_version.py BINARY SUMO_HOME...

Ten cars and five persons cross a small grid that lies in a UTM zone. However a scenario narrows or reshapes its own FCD,
and however it names its files, the same ten cars must drive the same distance. So they must in SUMO's own CSV.
"""
import os
import sys
import tempfile
from pathlib import Path

from checking import OFFLINE, ask, output

NODES: str = '<nodes><node id="a" x="24.94" y="60.17"/><node id="b" x="24.945" y="60.17"/><node id="c" x="24.95" y="60.171"/></nodes>'
EDGES: str = '<edges><edge id="ab" from="a" to="b" sidewalkWidth="2"/><edge id="bc" from="b" to="c" sidewalkWidth="2"/></edges>'
ROUTES: str = """<routes><vType id="pupil" vClass="pedestrian"/><flow id="car" from="ab" to="bc" begin="0" end="50" number="10"/>
<personFlow id="on_foot" type="pupil" begin="0" end="5" number="5"><walk edges="ab"/></personFlow></routes>"""
FILES: str = '<net-file value="town.net.xml"/><route-files value="town.rou.xml"/>'
# Each with the first version that has its options.
SCENARIOS: list[tuple[tuple[int, int], str]] = [
    ((1, 15), FILES + '<fcd-output.filter-edges.input-file value="edges.txt"/><device.fcd.explicit value="car.1"/>'),
    ((1, 15), FILES + '<device.fcd.begin value="30"/><device.fcd.period value="10"/><fcd-output.geo value="true"/>'),
    ((1, 15), '<net-file>${TOWN}/town.net.xml</net-file><route-files>town.rou.xml</route-files>'),
    ((1, 29), FILES + '<fcd-output.utm value="true"/>'),
    ((1, 29), FILES + '<fcd-output value="mine.csv"/><output.format value="csv"/>'),
]


def faults_of(binary: str, home: Path) -> list[str]:
    os.environ.update(SUMO_HOME=str(home), TOWN=os.getcwd())
    sumo, netconvert = (home / "bin" / name if (home / "bin" / name).exists() else name for name in ["sumo", "netconvert"])
    name = next(word for word in output(sumo, "--version").split() if word.lstrip("v")[:1].isdigit())
    version = tuple(int(part) for part in name.lstrip("v").split(".")[:2])
    output(netconvert, "-n", "nodes.xml", "-e", "edges.xml", "--proj.utm", *OFFLINE[:2], "-o", "town.net.xml")

    def read(*trace: str) -> tuple[int, float, float]:
        found = ask(binary, "inspect", *trace, "--map", "town.net.xml")
        return found["vehicles"], round(found["vehicle_km"], 2), round(found["on_street_ratio"], 2)

    def run(options: str) -> tuple[int, float, float]:
        Path("town.sumocfg").write_text(f"<configuration>{options}</configuration>")
        found = ask(binary, "run", "--trace", "town.sumocfg", "--from", "0", "--duration", 200, "--seeds", 1, "--protocols", "cbf")["setup"]["trace"]
        return found["vehicles"], round(found["vehicle_km"], 2), round(found["on_street_ratio"], 2)

    plain = run(FILES)
    results = {options: run(options) for first, options in SCENARIOS if version >= first}
    if version >= (1, 29):
        output(sumo, "-n", "town.net.xml", "-r", "town.rou.xml", "--fcd-output", "own.csv", *OFFLINE)
        results["its own CSV"] = read("own.csv")
    print(f"SUMO {name}: {plain[0]} vehicles drive {plain[1]} km, and {len(results)} other forms are read")
    faults = [] if plain[0] == 10 and plain[2] == 1.0 else [f"SUMO {name} gives {plain}"]
    return faults + [f"SUMO {name} gives {found} for {options}" for options, found in results.items() if found != plain]


def main(binary: str, homes: list[Path]) -> int:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name, text in [("nodes.xml", NODES), ("edges.xml", EDGES), ("town.rou.xml", ROUTES), ("edges.txt", "edge:ab")]:
            Path(name).write_text(text)
        faults = [fault for home in homes for fault in faults_of(binary, home)]
    print("\n".join(faults) or "Every version gives the same traffic in every form")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(str(Path(sys.argv[1]).resolve()), [Path(home).resolve() for home in sys.argv[2:]]) if len(sys.argv) > 2 else __doc__)
