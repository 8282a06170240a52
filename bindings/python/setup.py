"""Puts the npm package into the wheel, with the packages that it depends on, and gives the wheel its version."""

import json
import re
import shutil
import subprocess
from pathlib import Path
from typing import NoReturn

from setuptools import setup
from setuptools.command.build_py import build_py

CHECKOUT = Path(__file__).resolve().parent.parent.parent
PARTS = ["dist", "examples/studies", "package.json", "LICENSE"]
LEAST_NODE = (20, 19)
NEVER_RUN = shutil.ignore_patterns("node_modules", "*.ts", "*.mts", "*.cts", "*.map")


def manifest_of(package: Path) -> dict:
    return json.loads((package / "package.json").read_text(encoding="utf-8"))


def dependencies() -> list[Path]:
    """Their folders, found as Node finds them. Our peers, which a queue needs, come too."""
    packages = [CHECKOUT]
    for package in packages:
        manifest = manifest_of(package)
        peers = manifest["peerDependencies"] if package == CHECKOUT else {}
        for name in {**manifest.get("dependencies", {}), **peers}:
            places = (folder / "node_modules" / name for folder in (package, *package.parents))
            found = next(place for place in places if place.is_dir())
            if found not in packages:
                packages.append(found)
    return packages[1:]


def need_node(cause: str) -> NoReturn:
    raise SystemExit(
        f"{cause}. Building swipt-d2d needs Node.js {LEAST_NODE[0]}.{LEAST_NODE[1]} or later, with its npm.\n"
        "Get it in one of these ways, check that 'node --version' works, and run pip again:\n"
        "  with conda, without root:  conda install -c conda-forge nodejs\n"
        "  on macOS:                  brew install node\n"
        "  on Windows:                winget install OpenJS.NodeJS.LTS\n"
        "  on any system:             https://nodejs.org/en/download"
    )


def build_solver() -> None:
    if not (CHECKOUT / "scripts" / "ready.js").is_file():
        raise SystemExit("Building swipt-d2d takes a whole clone, and not only its folder bindings/python.")
    node = shutil.which("node") or need_node("Node.js is not on PATH")
    version = subprocess.run([node, "--version"], capture_output=True, text=True).stdout.strip()
    if tuple(map(int, re.findall(r"\d+", version))) < LEAST_NODE:
        need_node(f"{node} is Node.js {version}" if version else f"{node} does not start")
    if not (CHECKOUT / "node_modules").is_dir() and not shutil.which("npm"):
        need_node("npm is not on PATH")
    subprocess.run([node, "scripts/ready.js"], cwd=CHECKOUT, check=True)


class BuildWithSolver(build_py):
    def run(self) -> None:
        package = Path(self.build_lib, "swipt_d2d")
        shutil.rmtree(package, ignore_errors=True)
        super().run()
        if not package.is_dir():  # An editable install copies nothing, and finds the solver in the checkout.
            return
        for source in [*(CHECKOUT / part for part in PARTS), *dependencies()]:
            target = package / "npm" / source.relative_to(CHECKOUT)
            if source.is_dir():
                shutil.copytree(source, target, ignore=NEVER_RUN, dirs_exist_ok=True)
            else:
                shutil.copy(source, target)


build_solver()
setup(version=manifest_of(CHECKOUT)["version"], cmdclass={"build_py": BuildWithSolver})
