import platform
import re

import numba
import numpy as np
import pytest

from netsim_adapters.arrays.lanes import WIDTH, load, store, where
from netsim_adapters.arrays.powers import exp2, log2


@numba.njit
def work(values, logs, powers):
    for at in range(0, len(values), WIDTH):
        lanes = load(values[at:])
        store(logs[at:], where(lanes > 0, log2(lanes), load(logs[at:])))
        store(powers[at:], exp2(lanes))


@pytest.fixture(scope="module")
def worked():
    values = np.random.default_rng(1).uniform(-90, 90, 100 * WIDTH).astype(np.float32)
    logs, powers = np.full((2, len(values)), -7, np.float32)
    work(values, logs, powers)
    return values.astype(float), logs, powers


def test_logarithms_and_powers_are_good_to_a_part_in_a_million(worked):
    values, logs, powers = worked
    assert logs == pytest.approx(np.where(values > 0, np.log2(abs(values)), -7), abs=1e-6)
    assert powers == pytest.approx(2**values, rel=1e-6, abs=0)


@pytest.mark.skipif(platform.machine() != "x86_64", reason="It reads x86 machine code.")
def test_lanes_become_vector_instructions(worked):
    code = work.inspect_asm(work.signatures[0])
    packed, single = (len(re.findall(rf"(?:add|mul|div){kind}\b", code)) for kind in ("ps", "ss"))
    assert (packed > 20, single) == (True, 0)
    assert "maskmov" not in code
