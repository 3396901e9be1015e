import sys

import pytest

from bridge.cli import main


@pytest.fixture
def command(tmp_path, monkeypatch, capfd):
    """Returns the exit status, and all that was printed."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["v2xbridge", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, "".join(capfd.readouterr())

    return command
