"""The first run says on a terminal that it compiles, and the next one does not."""

import os
import subprocess
import sys

import pytest

pty = pytest.importorskip("pty", reason="needs a POSIX terminal")

PROGRAM = """
from bridge.cli.compiling import show_compiling
from netsim_adapters.arrays.kernels import kernel

show_compiling()
assert kernel()(lambda x: 2 * x)(21) == 42
"""


def test_only_the_first_run_shows_that_it_compiles(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    environment = os.environ | {"V2XBRIDGE_CACHE": str(tmp_path / "cache")}
    ours, theirs = pty.openpty()
    for _ in range(2):
        command = [sys.executable, tmp_path / "program.py"]
        subprocess.run(command, stderr=theirs, env=environment, check=True)
        os.write(theirs, b"|")
    shown = ""
    while shown.count("|") < 2:
        shown += os.read(ours, 4096).decode()
    os.close(ours), os.close(theirs)
    first, second, _ = shown.split("|")
    assert "Compiling kernels" in first
    assert second == ""
