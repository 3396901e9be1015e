"""`channel.error_curve = "nist"`, against figures computed with Veins' copy of that model."""

import pytest
from channel_bench import MS, S, drive, frames, stations
from loss_meter import winner_db

from netsim_adapters.interface import Outcome
from netsim_adapters.settings.radio import DATA_RATES_MBPS

HALF_LOST_AT_DB = {
    100: [2.6, 5.5, 5.6, 8.5, 12.0, 15.1, 19.9, 21.1],
    1000: [3.3, 6.2, 6.3, 9.2, 12.8, 15.9, 20.6, 21.8],
}


def lost(snr_db, rate, size):
    sent = frames([3 * MS * n for n in range(1000)], 1, size=size)
    noise_dbm = 23 - winner_db(100, ghz=5.89) - snr_db
    given = {"noise_dbm": noise_dbm, "data_rate_mbps": rate, "shadowing_db": 0}
    return drive(stations([0, 100]), sent, 3 * S, S, error_curve="nist", **given).share(
        Outcome.NOISE
    )


@pytest.mark.parametrize("size", HALF_LOST_AT_DB)
def test_half_the_frames_are_lost_where_modulation_and_length_say(size):
    for rate, snr_db in zip(DATA_RATES_MBPS, HALF_LOST_AT_DB[size], strict=True):
        assert lost(snr_db - 0.12, rate, size) > 0.5 > lost(snr_db + 0.12, rate, size)


def test_both_ends_of_the_curve():
    found = [lost(snr_db, 27, 350) for snr_db in (15, 21.1, 22.1, 22.9, 30)]
    assert found == pytest.approx([1, 0.9, 0.1, 0.01, 0], abs=0.04)
    assert (found[0], found[-1]) == (1, 0)
