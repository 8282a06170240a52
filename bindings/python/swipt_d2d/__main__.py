"""The command `swipt-d2d`, which is also `python -m swipt_d2d`."""

import os
import signal
import subprocess
import sys

from ._node import command
from .errors import SolverError


def main() -> None:
    try:
        words = command(*sys.argv[1:])
    except SolverError as error:
        sys.exit(f"error: {error}")
    if sys.platform == "win32":
        # Windows cannot replace a process. Its console sends Ctrl-C to both, and Node is the one to answer it.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(words))
    os.execv(words[0], words)


if __name__ == "__main__":
    main()
