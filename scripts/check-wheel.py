"""Builds the Python wheel, installs it outside the checkout, and uses it there.

It needs the modules build and venv, and NumPy, pandas and h5py.
"""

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

STUDY = """
import h5py, json, swipt_d2d
cell = json.load(open("cell.json"))
with h5py.File("gains.h5", "w") as file:
    file["pair"] = cell["gains"]["pair"]
json.dump({**cell, "gains": {**cell["gains"], "pair": {"file": "gains.h5"}}}, open("own.yaml", "w"))
with swipt_d2d.Solver() as solver:
    assert solver.solve(swipt_d2d.read("own.yaml")).sum_rate == swipt_d2d.load("result.json").sum_rate
    assert len(solver.sweep({"scenario": {}, "methods": ["dual"], "drops": 4}, out="results")) == 2
"""

# With the two programs above, these load every package that the wheel carries, but for those of a queue.
COMMANDS = [
    "generate --out cell.json",
    "solve cell.json --plot cell.pdf --out result.json",
    "check cell.json result.json",
    "export cell.json --out model.nl",
    "generate --drops 4 --out drops.mat",
    "batch drops.mat --out labels.csv",
    "reproduce --drops 1 --out article",
]


def main(scratch: Path) -> None:
    node = shutil.which("node")
    if not node:
        sys.exit("node is not on PATH")
    environment = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "NODE_PATH")}

    def run(*command: object) -> None:
        words = [str(word) for word in command]
        subprocess.run(words, cwd=scratch, env=environment, stdout=subprocess.DEVNULL, check=True, timeout=300)

    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", scratch, CHECKOUT / "bindings/python")
    [wheel] = scratch.glob("*.whl")

    # NumPy and the extras come from the system, so that nothing is downloaded.
    venv.create(scratch / "venv", system_site_packages=True, with_pip=True)
    python = scratch / "venv" / ("Scripts" if sys.platform == "win32" else "bin") / "python"
    run(python, "-m", "pip", "install", "--quiet", "--no-index", wheel)

    environment["PATH"] = os.path.dirname(node)
    for words in COMMANDS:
        run(python.with_name("swipt-d2d"), *words.split())
    run(python, "-c", BATCH)
    run(python, "-c", STUDY)
    [package] = (scratch / "venv").glob("**/swipt_d2d/npm")
    for name in ("bullmq", "ioredis"):
        run(node, "--require", package / "node_modules" / name, "--eval", "0")
    run(python, shutil.copy(CHECKOUT / "examples/solve.py", scratch))
    megabytes = wheel.stat().st_size / 1e6
    print(f"{wheel.name} ({megabytes:.0f} MB) installs, and its command and client work with only Node on PATH")


with tempfile.TemporaryDirectory(prefix="swipt-d2d-wheel-") as folder:
    main(Path(folder).resolve())
