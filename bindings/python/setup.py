"""Puts the checkout's built solver into the wheel, and gives the wheel the checkout's version."""

import json
import shutil
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

CHECKOUT = Path(__file__).resolve().parent.parent.parent
BRIDGE = CHECKOUT / "dist" / "bridge.cjs"


class BuildWithSolver(build_py):
    def run(self) -> None:
        package = Path(self.build_lib, "swipt_d2d")
        shutil.rmtree(package, ignore_errors=True)
        super().run()
        if package.is_dir():  # An editable install builds nothing, and finds the solver in dist/.
            for file in (BRIDGE, CHECKOUT / "LICENSE"):
                shutil.copy(file, package)


if not BRIDGE.is_file():
    raise SystemExit("The solver is not built. In a checkout of swipt-d2d, run 'npm install', then build with --wheel.")

setup(
    version=json.loads((CHECKOUT / "package.json").read_text(encoding="utf-8"))["version"],
    cmdclass={"build_py": BuildWithSolver},
)
