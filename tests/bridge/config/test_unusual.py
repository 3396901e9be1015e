"""Inputs that are valid, or nearly, and of an unusual name or size."""

import gzip

import lab
import pytest
import town

from bridge import InputError
from bridge.cli.check import check
from bridge.config import load_scenario
from bridge.traffic import setup


def test_a_configuration_named_as_in_veins(tmp_path, capsys):
    config = town.write(tmp_path).rename(tmp_path / "erlangen.sumo.cfg")
    assert load_scenario(config).name == "erlangen"
    check(str(config))
    assert "is valid" in capsys.readouterr().out


@pytest.mark.parametrize("key", ["routes=['{}']", "additional=['{}']", "net={}"])
def test_an_endless_comment_is_refused(tmp_path, key):
    bomb = tmp_path / "bomb.xml.gz"
    bomb.write_bytes(gzip.compress(b"<a>\n<!--") + 300 * gzip.compress(b"x" * 2**20))
    with pytest.raises(InputError, match=r"bomb\.xml\.gz: line 2 starts a tag or a comment"):
        check(str(lab.scenario(tmp_path)), settings=["sumo." + key.format(bomb)])


def test_check_reads_an_hour_of_a_years_demand(monkeypatch, capsys):
    write, sizes = setup.write_demand, []

    def measured(*arguments):
        write(*arguments)
        sizes.append(arguments[-1].read_text().count("<vehicle "))

    monkeypatch.setattr(setup, "write_demand", measured)
    check("no-ad-zone", settings=["duration=31536000"])
    assert "3.1536e+07 s" in capsys.readouterr().out
    assert all(1000 < size < 5000 for size in sizes) and sizes
