import numpy as np
from scipy import stats

from netsim_adapters.arrays.keyed import mix, stream_seed, uniform


def test_mix_is_splitmix64():
    # The first outputs of the reference implementation for the seed 1234567.
    outputs = [6457827717110365317, 3203168211198807973, 9817491932198370423]
    assert [mix(1234567, n) for n in range(3)] == [output >> 1 for output in outputs]


def test_neighbouring_keys_give_uniform_unrelated_numbers():
    draws = np.array([[uniform(mix(mix(1, a), b)) for b in range(100)] for a in range(100)])
    assert stats.kstest(draws.ravel(), "uniform").pvalue > 0.01
    for one, other in ((draws[1:], draws[:-1]), (draws[:, 1:], draws[:, :-1])):
        assert abs(np.corrcoef(one.ravel(), other.ravel())[0, 1]) < 0.04


def test_streams_differ_by_seed_and_name():
    seeds = {stream_seed(seed, *names) for seed in (1, 2) for names in (["ab"], ["a", "b"], [])}
    assert len(seeds) == 6
    assert all(0 <= seed < 2**63 for seed in seeds)
