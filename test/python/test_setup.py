"""What pip shows when the solver cannot be built."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from support import CHECKOUT

# The refusal comes before anything of setuptools is used, and Python need not have it.
BUILD = """
import runpy, sys, unittest.mock
sys.modules["setuptools"] = sys.modules["setuptools.command.build_py"] = unittest.mock.Mock(build_py=object)
runpy.run_path(sys.argv[1])
"""


@unittest.skipIf(os.name == "nt", "needs a shell script to stand for Node")
class WithoutNode(unittest.TestCase):
    def test_the_build_says_what_it_found_and_how_to_get_node(self):
        with tempfile.TemporaryDirectory() as folder:

            def assert_says(cause):
                words = [sys.executable, "-c", BUILD, Path(CHECKOUT, "bindings", "python", "setup.py")]
                done = subprocess.run(words, env={"PATH": folder}, capture_output=True, text=True)
                self.assertEqual(done.returncode, 1)
                self.assertRegex(done.stderr, f"(?s)^[^ ]*{cause}.*20.19 or later.*conda install.*nodejs.org")

            assert_says("Node.js is not on PATH")
            node = Path(folder, "node")
            node.write_text("#!/bin/sh\necho v20.9.0\n")
            node.chmod(0o755)
            assert_says("node is Node.js v20.9.0")
