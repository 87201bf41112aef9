#!/usr/bin/env python3
"""Compare the nets that pcheck works out from each KiCad project with those that kicad-cli exports."""
from __future__ import annotations

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

Net = frozenset[tuple[str, str]]


def by_kicad(schematic: Path) -> set[Net]:
    with tempfile.TemporaryDirectory() as folder:
        export = Path(folder) / "nets.xml"
        command = ["kicad-cli", "sch", "export", "netlist", "--format", "kicadxml", "-o", str(export), str(schematic)]
        subprocess.run(command, check=True, capture_output=True)
        nets = ElementTree.parse(export).iterfind("nets/net")
        return {frozenset((node.attrib["ref"], node.attrib["pin"]) for node in net) for net in nets}


def by_pcheck(binary: Path, schematic: Path) -> set[Net]:
    output = subprocess.run([binary, "inspect", schematic, "--format", "json"], capture_output=True).stdout
    return {frozenset((pin["ref"], pin["pin"]) for pin in net["pins"]) for net in json.loads(output)["nets"]}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path("/usr/share/kicad/demos"))
    parser.add_argument("--bin", type=Path, default=Path("target/release/pcheck"))
    options = parser.parse_args()
    roots = [project.with_suffix(".kicad_sch") for project in sorted(options.folder.rglob("*.kicad_pro"))]
    projects = differing = total = 0
    for schematic in filter(Path.is_file, roots):
        # A pin on its own is no connection, and the two tools list such pins differently.
        theirs, ours = ({net for net in nets if len(net) > 1} for nets in (by_kicad(schematic), by_pcheck(options.bin, schematic)))
        projects, differing, total = projects + 1, differing + (theirs != ours), total + len(theirs)
        if theirs != ours:
            smallest = min(theirs ^ ours, key=len)
            sample = sorted(smallest)[:6]
            print(f"{schematic}: {len(theirs - ours)} nets missing, {len(ours - theirs)} extra, such as {sample}")
    print(f"{projects - differing} of {projects} projects have equal nets ({total} nets)")
    return int(differing > 0 or projects == 0)


if __name__ == "__main__":
    sys.exit(main())
