"""Builds the Python wheel, installs it outside the checkout, and uses it there. Needs build, venv and NumPy."""

import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent.parent

BATCH = """
import importlib.resources, sys, swipt_d2d
assert swipt_d2d.__file__.startswith(sys.prefix), swipt_d2d.__file__
assert importlib.resources.files(swipt_d2d).joinpath("py.typed").is_file()
with swipt_d2d.Solver(workers=2) as solver:
    labels = solver.solve_batch(solver.generate_batch(8, seed=1), admit=True)
    assert labels.sum_rate[7] == solver.solve(solver.generate(seed=8), admit=True).sum_rate
"""


def main(scratch: Path) -> None:
    node = shutil.which("node")
    if not node:
        sys.exit("node is not on PATH")
    environment = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "NODE_PATH")}

    def run(*command: object) -> None:
        subprocess.run([str(word) for word in command], cwd=scratch, env=environment, check=True, timeout=300)

    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", scratch, CHECKOUT / "bindings/python")
    [wheel] = scratch.glob("*.whl")

    # NumPy comes from the system, so that nothing is downloaded.
    venv.create(scratch / "venv", system_site_packages=True, with_pip=True)
    python = scratch / "venv" / ("Scripts" if sys.platform == "win32" else "bin") / "python"
    run(python, "-m", "pip", "install", "--quiet", "--no-index", wheel)

    environment["PATH"] = os.path.dirname(node)
    run(python, "-c", BATCH)
    run(python, shutil.copy(CHECKOUT / "examples/solve.py", scratch))
    print(f"{wheel.name} installs, and solves cells and batches with only Node on PATH")


with tempfile.TemporaryDirectory(prefix="swipt-d2d-wheel-") as folder:
    main(Path(folder).resolve())
