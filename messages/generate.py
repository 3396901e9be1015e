"""Regenerates the Python code of the .proto files: `python -P messages/generate.py`."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def generate(target: Path = ROOT) -> None:
    """Write `messages/*_pb2.py` and their type stubs below `target`."""
    sources = sorted(str(path.relative_to(ROOT)) for path in ROOT.glob("messages/*.proto"))
    protoc = [sys.executable, "-m", "grpc_tools.protoc", "-I."]
    outputs = [f"--python_out={target}", f"--pyi_out={target}"]
    subprocess.run([*protoc, *outputs, *sources], cwd=ROOT, check=True)


if __name__ == "__main__":
    generate()
