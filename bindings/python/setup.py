"""Puts the npm package into the wheel, with the packages that it depends on, and gives the wheel its version."""

import json
import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

CHECKOUT = Path(__file__).resolve().parent.parent.parent
PARTS = ["dist", "examples/studies", "package.json", "LICENSE"]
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


def build_solver() -> None:
    node = shutil.which("node")
    if not node or not (CHECKOUT / "scripts" / "ready.js").is_file():
        raise SystemExit(
            "Building swipt-d2d takes a whole clone, and Node.js 20.19 or later on PATH. "
            "Get Node with 'conda install -c conda-forge nodejs', or from https://nodejs.org."
        )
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
