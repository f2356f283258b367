#!/usr/bin/env python3
"""Builds the Debian package, and prints its path.

  build_deb.py [BINARY [FOLDER]]

Without BINARY, it first builds one with the profile `dist`. FOLDER is target/debian by default. Needs Debian's dpkg-dev.
"""
import gzip
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SOURCE: Path = Path(__file__).resolve().parent.parent
# The window loads these as it opens, so the linker does not know of them. The command line works without them.
WINDOW: str = "libgl1, libegl1, libx11-6, libx11-xcb1, libxcursor1, libxi6, libxkbcommon-x11-0, libwayland-client0, libwayland-egl1"
COMPLETIONS: dict[str, str] = {
    "bash": "bash-completion/completions/streetlink",
    "zsh": "zsh/vendor-completions/_streetlink",
    "fish": "fish/vendor_completions.d/streetlink.fish",
}
COPIES: dict[str, str] = {
    "packaging/streetlink.desktop": "applications/streetlink.desktop",
    "resources/icon/streetlink.svg": "icons/hicolor/scalable/apps/streetlink.svg",
    "resources/icon/streetlink.png": "icons/hicolor/256x256/apps/streetlink.png",
    "README.md": "doc/streetlink/README.md",
}
DESCRIPTION: str = """plan vehicle networks (VANET, V2X) on real cities
 Streetlink compares routing protocols in a packet-level IEEE 802.11p simulation
 of an OpenStreetMap city and its traffic, shows the links on the map, plans
 roadside units and exports a report."""


def output(*command: object, folder: Path = SOURCE) -> str:
    return subprocess.run([str(word) for word in command], cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def put(file: Path, content: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(content)


def copyright_text() -> str:
    licences = (SOURCE / "README.md").read_text(encoding="utf-8").split("## Licence\n")[1].strip()
    return "\n\n".join([licences, *((SOURCE / name).read_text(encoding="utf-8") for name in ["LICENSE-MIT", "LICENSE-APACHE"])])


def lay_out(binary: Path, work: Path, root: Path) -> None:
    program, share = root / "usr/bin/streetlink", root / "usr/share"
    put(program, binary.read_bytes())
    program.chmod(0o755)
    output("strip", program)
    for source, place in COPIES.items():
        put(share / place, (SOURCE / source).read_bytes())
    shutil.copytree(SOURCE / "docs", share / "doc/streetlink/docs")
    put(share / "doc/streetlink/copyright", copyright_text().encode())
    for shell, place in COMPLETIONS.items():
        put(share / place, output(program, "completions", shell).encode())
    for page in map(Path, output(program, "man", work / "man").splitlines()):
        put(share / f"man/man1/{page.name}.gz", gzip.compress(page.read_bytes(), mtime=0))


def control(work: Path, root: Path) -> dict[str, str]:
    program = root / "usr/bin/streetlink"
    put(work / "debian/control", b"")
    (root / "DEBIAN").mkdir()
    return {
        "Package": "streetlink",
        "Version": output(program, "--version").split()[1],
        "Architecture": output("dpkg", "--print-architecture").strip(),
        "Maintainer": "The Streetlink developers",
        "Installed-Size": output("du", "-sk", "--apparent-size", root).split()[0],
        "Depends": output("dpkg-shlibdeps", "-O", program, folder=work).strip().split("=", 1)[1],
        "Recommends": WINDOW + ", xdg-desktop-portal | zenity",
        "Suggests": "sumo",
        "Section": "science",
        "Priority": "optional",
        "Description": DESCRIPTION,
    }


def build(binary: Path, folder: Path) -> Path:
    os.umask(0o022)
    with tempfile.TemporaryDirectory() as name:
        work, root = Path(name), Path(name) / "debian/streetlink"
        lay_out(binary, work, root)
        fields = control(work, root)
        put(root / "DEBIAN/control", "".join(f"{key}: {value}\n" for key, value in fields.items()).encode())
        folder.mkdir(parents=True, exist_ok=True)
        package = folder.resolve() / f"streetlink_{fields['Version']}_{fields['Architecture']}.deb"
        output("dpkg-deb", "--root-owner-group", "-Zgzip", "--build", root, package)
    return package


def main(binary: str = "", folder: str = "") -> None:
    target = Path(json.loads(output("cargo", "metadata", "--no-deps", "--format-version=1"))["target_directory"])
    if not binary:
        output("cargo", "build", "--locked", "--profile", "dist")
    print(build(Path(binary or target / "dist/streetlink"), Path(folder or target / "debian")))


if __name__ == "__main__":
    if len(sys.argv) > 3 or any(word.startswith("-") for word in sys.argv[1:]):
        sys.exit(__doc__)
    main(*sys.argv[1:])
