"""The kernel that counts links, against NumPy's histograms."""

import numpy as np
import pytest

from bridge.facilities.frames import CONTENT
from bridge.facilities.table import blank_row
from bridge.results.links import GAP_PROBES, LATENCY_EDGES_NS, Counters, count_links
from messages.kinds import Kind
from netsim_adapters.interface import FRAME, LINK, Outcome

END_NS = 10**8


def random_links(longest_row):
    random, links = np.random.default_rng(1), np.zeros(5000, LINK)
    row = np.arange(len(links)) // longest_row
    links["frame"], links["time_ns"] = row // 2 % 4, random.integers(END_NS, size=5000)[row]
    links["receiver"], links["outcome"] = 1, random.integers(3, size=len(links))
    links["distance"] = random.uniform(0, 130, len(links))
    return links


def count(links):
    kinds, bins = len(Kind), len(LATENCY_EDGES_NS) - 1
    counters = Counters(
        np.zeros(kinds, np.int64),
        np.zeros((kinds, 6, len(Outcome)), np.int64),
        np.zeros(kinds),
        *np.zeros((2, kinds, bins), np.int64),
        np.zeros(1024, np.int32),
        np.zeros((1, 1, 2), np.int32),
        *(0.0, 0.0, 25.0, 100.0),
    )
    sent = np.zeros(0, FRAME), links, np.zeros(4, CONTENT), (0, 4, END_NS)
    stations = blank_row(), np.zeros(2, np.int32), np.full(2, -1, np.int8)
    probes = np.zeros((2, 1), np.int64), np.zeros((2, GAP_PROBES, kinds), np.int64)
    return counters, count_links(counters, *sent, *stations, *probes)


@pytest.mark.parametrize("longest_row", [1, 7, 2000])
def test_the_counts_do_not_depend_on_how_links_are_grouped(longest_row):
    links = random_links(longest_row)
    counters, wrong = count(links)
    delays = links["time_ns"][links["outcome"] == Outcome.RECEIVED]
    edges = [0, 25, 50, 75, 100, 100, 200], range(len(Outcome) + 1)
    assert wrong == -1
    assert (
        counters.links[0] == np.histogram2d(links["distance"], links["outcome"], edges)[0]
    ).all()
    assert (counters.latencies[0] == np.histogram(delays, LATENCY_EDGES_NS)[0]).all()
    assert counters.latency_ns[0] == delays.sum()


@pytest.mark.parametrize(
    ("field", "value"),
    [("frame", 4), ("receiver", 2), ("receiver", 0), ("time_ns", END_NS + 1), ("outcome", 99)],
)
def test_an_impossible_link_is_found_within_a_row(field, value):
    links = random_links(100)
    links[field][150] = value
    assert count(links)[1] == 150
