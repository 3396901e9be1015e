import csv
import runpy
from pathlib import Path

import numpy as np
import pytest

from netsim_adapters.curve import measure_curve
from netsim_adapters.models.sidelink.formats import formats, lte_block, nr_block
from netsim_adapters.settings import ChannelSettings

ROOT = Path(__file__).parents[4]
REFERENCE = ROOT.parent / "shared/reference"


@pytest.mark.parametrize(
    ("model", "profile", "size", "rbs", "sinr_db"),
    [("nr-v2x", "wilab", 350, 16, 13.59), ("lte-v2x", "wilab", 350, 24, 8.53)],
)
def test_a_frame_takes_and_needs_what_wilabv2xsim_computes(model, profile, size, rbs, sinr_db):
    forms = formats(ChannelSettings(model=model, profile=profile))
    form = forms[forms["size"] >= size][0]
    assert form["subcarriers"] == 12 * rbs
    assert 10 * np.log10(form["sinr"]) == pytest.approx(sinr_db, abs=0.4)


def test_lte_meets_points_published_by_gonzalez_martin_et_al():
    """At 100, 300 and 400 m. IEEE TVT 2019, doi:10.1109/TVT.2018.2888704."""
    channel = ChannelSettings(model="lte-v2x", profile="gonzalez-4", tx_power_dbm=20)
    curve = measure_curve(channel, 100, 10, 190, 3000, 2)
    assert [curve.pdr[i] for i in (4, 12, 16)] == pytest.approx([0.9803, 0.9162, 0.7149], abs=0.04)


if REFERENCE.exists():  # the authors' data is not ours to ship

    def test_every_block_size_is_the_standards():
        with (REFERENCE / "sidelink-sizes.csv").open() as file:
            for technology, mcs, _, _, *sizes in list(csv.reader(file))[1:]:
                if technology == "LTE-V2X":
                    ours = [lte_block(int(mcs), rbs)[0] for rbs in (8, 18, 27, 36, 48)]
                else:
                    ours = [nr_block(int(mcs), rbs)[0] for rbs in (10, 20, 30, 40, 50)]
                assert ours == list(map(int, sizes)), (technology, mcs)

    def test_both_meet_all_reference_curves():
        benchmark = runpy.run_path(str(ROOT / "benchmarks/sidelink_curves.py"))
        lte = [pair.points for pair in benchmark["gonzalez"](REFERENCE / "lte-v2x-pdr.csv", 1)]
        nr = [pair.points for pair in benchmark["wilab"](REFERENCE / "nr-v2x-prr.csv", 2, 2)]
        assert len(lte) == 8 and np.mean(lte) < 3 and max(lte) < 6
        assert len(nr) == 4 and max(nr) < 3
