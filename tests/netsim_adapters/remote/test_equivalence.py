"""A model gives the same results behind a socket as in the process."""

from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest
from peers import (
    busy_road,
    connect,
    has_ended,
    model_server,
    pid_of,
    serving,
    spawn_model,
    tampering,
)

from netsim_adapters.errors import ChannelInputError
from netsim_adapters.factory import create_model
from netsim_adapters.interface import LINK, Outcome, Surroundings
from netsim_adapters.notices import collecting
from netsim_adapters.remote import hello, wire
from netsim_adapters.remote.errors import PeerError
from netsim_adapters.settings import ChannelSettings

HOUSE = np.array([[200.0, -5], [220, -5], [220, 5], [200, 5]])


def history(model):
    results = []
    for step in busy_road():
        model.begin(step)
        result = model.finish()
        busy = None if result.busy_ratio is None else result.busy_ratio.tolist()
        results.append((result.links.tolist(), busy))
    assert sum(len(links) for links, _ in results) > 5000
    return results


def local(surroundings=None, **settings):
    model = create_model(ChannelSettings(**settings), surroundings or Surroundings())
    with closing(model):
        return history(model)


@pytest.mark.parametrize("model", ["ideal", "simple", "80211p"])
def test_a_served_model_takes_the_runs_settings_and_agrees_to_the_bit(model):
    settings = {"tx_power_dbm": 17.3, "range": 120, "retries": 2, "horizon": 400}
    surroundings = Surroundings(seed=9, buildings=[HOUSE])
    with serving(model_server(model)) as address, connect(address, surroundings, **settings) as far:
        assert far.version == model
        assert history(far) == local(surroundings, model=model, **settings)


def test_a_spawned_model_agrees_ends_on_close_and_ignores_the_users_folder(tmp_path, monkeypatch):
    (tmp_path / "messages.py").write_text("raise SystemExit('the wrong messages')")
    monkeypatch.chdir(tmp_path)
    with closing(spawn_model(ChannelSettings(nakagami_m=1, loss=0.3), Surroundings(4))) as far:
        assert history(far) == local(Surroundings(4), nakagami_m=1)
        assert far.version == "80211p"
    assert has_ended(pid_of(far))
    far.close()


def test_two_runs_share_a_server_without_meeting():
    expected = local(model="80211p")
    with serving(model_server("80211p")) as at, connect(at) as one, connect(at) as other:
        for step, (links, _) in zip(busy_road(), expected, strict=True):
            assert one.advance(step).links.tolist() == links == other.advance(step).links.tolist()


def test_added_and_removed_follow_the_stations():
    present, checked = set(), []

    def follow(request, _):
        if request.HasField("advance"):
            step = request.advance
            added, removed, ids = (
                set(np.frombuffer(column, "<i4"))
                for column in (step.added, step.removed, step.stations.id)
            )
            checked.append(added == ids - present and removed == present - ids)
            present.clear()
            present.update(ids)

    with serving(tampering(follow)) as address, connect(address) as far:
        history(far)
    assert checked == [True] * 18


def only_receptions(says_finished):
    def change(request, reply):
        if reply.HasField("welcome"):
            reply.welcome.capabilities.losses = False
        elif reply.HasField("report"):
            links = wire.read_rows(reply.report.links, LINK)
            wire.write_rows(reply.report.links, links[links["outcome"] == 0], LINK)
            if says_finished:
                reply.report.finished = links["frame"].tobytes()

    return tampering(change)


@pytest.mark.parametrize("says_finished", [False, True])
def test_links_that_a_simulator_leaves_out_count_as_unknown_losses(says_finished):
    def fates(results):
        return sorted(
            (frame, receiver, round(distance, 2), outcome and Outcome.UNKNOWN)
            for links, _ in results
            for frame, _, receiver, distance, outcome in links
        )

    with serving(only_receptions(says_finished)) as address, connect(address) as far:
        completed = history(far)
    expected = local(model="simple")
    assert fates(completed) == fates(expected)
    assert any(outcome == Outcome.UNKNOWN for *_, outcome in completed[0][0]) == says_finished
    assert {outcome for links, _ in completed for *_, outcome in links} == {0, Outcome.UNKNOWN}


def test_a_servers_own_settings_apply_and_go_on_record():
    with serving(model_server(range=90)) as address:
        with connect(address) as far:
            assert far.version == "simple (range=90.0)"
            assert history(far) == local(model="simple", range=90)
        with pytest.raises(ChannelInputError, match=r"channel\.range is 50 in the run.* 90"):
            connect(address, range=50)


def test_what_a_simulator_cannot_do_is_refused():
    def modest(_, reply):
        if reply.HasField("welcome"):
            reply.welcome.honoured[:] = ["tx_power_dbm"]
            reply.welcome.capabilities.unicast = reply.welcome.capabilities.buildings = False

    with serving(tampering(modest)) as address:
        with pytest.raises(ChannelInputError, match=r"cannot honour channel\.shadowing_db\."):
            connect(address, shadowing_db=0, tx_power_dbm=10, loss=0.5)
        with pytest.raises(ChannelInputError, match="does not model buildings"):
            connect(address, Surroundings(buildings=[HOUSE]))
        with connect(address, tx_power_dbm=10) as far, pytest.raises(PeerError, match="unicast"):
            far.advance(next(busy_road()))


def test_a_served_model_without_powers_refuses_those_of_stations():
    step = replace(next(busy_road()), tx_power_dbm=np.full(30, 10.0))
    refusal = pytest.raises(ChannelInputError, match="Remove tx_power_dbm")
    with serving(model_server()) as address, connect(address) as far, refusal:
        far.advance(step)


def test_a_client_of_the_first_release_gets_its_own_default_and_outcomes(monkeypatch):
    def old_hello(*given, write=hello.write_hello):
        greeting = write(*given)
        greeting.ClearField("last_outcome")
        next(s for s in greeting.settings if s.key == "carrier_sense_dbm").number = -85
        return greeting

    monkeypatch.setattr(hello, "write_hello", old_hello)
    town = Surroundings(buildings=[HOUSE])
    with serving(model_server("80211p")) as address, connect(address, town) as far:
        found = history(far)
    expected = local(town, carrier_sense_dbm=-85)
    assert [busy for _, busy in found] == [busy for _, busy in expected]
    theirs, ours = ([link[-1] for links, _ in run for link in links] for run in (found, expected))
    assert Outcome.BUILDING in ours
    assert theirs == [Outcome.RANGE if cause == Outcome.BUILDING else cause for cause in ours]


def test_the_other_default_of_a_server_of_the_first_release_is_named():
    def older(_, reply):
        if reply.HasField("welcome"):
            reply.welcome.honoured.remove("error_curve")

    with serving(tampering(older, model_server("80211p"))) as address, collecting(said := []):
        with connect(address, carrier_sense_dbm=-85):
            assert not said
        with connect(address):
            assert "takes channel.carrier_sense_dbm as -85, not -65" in said[0]
