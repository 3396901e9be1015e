import os
import shutil
import subprocess
import sys
from pathlib import Path

import netsim_adapters

PROBE = """
from messages.middle import doubled
from netsim_adapters.arrays.kernels import kernel

@kernel()
def answer():
    return doubled()

print(answer(), sum(answer.stats.cache_hits.values()))
"""
MIDDLE = """
from messages.constants import SIZE
from netsim_adapters.arrays.kernels import lean

@lean
def doubled():
    return 2 * SIZE
"""


def test_a_kernel_is_kept_until_a_constant_two_imports_away_changes(tmp_path):
    source, ignored = Path(netsim_adapters.__file__).parent, shutil.ignore_patterns("__pycache__")
    shutil.copytree(source, tmp_path / "netsim_adapters", ignore=ignored)
    (tmp_path / "messages").mkdir()
    for name, text in {"__init__": "", "probe": PROBE, "middle": MIDDLE}.items():
        (tmp_path / "messages" / f"{name}.py").write_text(text)
    variables = os.environ | {"V2XBRIDGE_CACHE": str(tmp_path / "cache")}

    def answer_and_hits(size):
        (tmp_path / "messages" / "constants.py").write_text(f"SIZE = {size}")
        command = [sys.executable, "-B", "-c", "import messages.probe"]
        return subprocess.check_output(command, cwd=tmp_path, env=variables, text=True).split()

    assert [answer_and_hits(size) for size in (3, 3, 4)] == [["6", "0"], ["6", "1"], ["8", "0"]]
    for file in (tmp_path / "cache" / "kernels").iterdir():
        file.write_bytes(file.read_bytes()[:100])
    assert answer_and_hits(4) == ["8", "0"]
