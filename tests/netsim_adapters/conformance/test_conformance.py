"""The kit passes every built-in model, and catches each planted fault with the right check."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from peers import model_server, serving, tampering

from messages import netsim_pb2 as pb
from netsim_adapters.conformance import check_adapter
from netsim_adapters.interface import LINK, Outcome, Result
from netsim_adapters.models.simple import SimpleChannel
from netsim_adapters.remote import wire
from netsim_adapters.server.sessions import ModelServer
from netsim_adapters.settings import ChannelSettings
from netsim_adapters.settings.honoured import RADIOS
from netsim_adapters.settings.remote import RemoteSettings


def findings(respond):
    with serving(respond) as address:
        return {f.check: f for f in check_adapter(RemoteSettings(address=address, timeout=120))}


def unpassed(respond):
    return {name: f.status for name, f in findings(respond).items() if f.status != "passed"}


@pytest.mark.parametrize("model", ["ideal", "simple", "80211p", "lte-v2x", "nr-v2x", "cellular"])
def test_the_built_in_models_conform(model):
    assert unpassed(model_server(model)) == ({} if model in RADIOS else {"busy ratio": "skipped"})


def test_a_simulator_with_no_capabilities_conforms():
    def plain(_, reply):
        if reply.HasField("welcome"):
            reply.welcome.ClearField("capabilities")
        elif reply.HasField("report"):
            links = wire.read_rows(reply.report.links, LINK)
            wire.write_rows(reply.report.links, links[links["outcome"] == 0], LINK)
            reply.report.ClearField("power_dbm")

    assert unpassed(tampering(plain, model_server("80211p"))) == {"unicast": "skipped"}


class Clairvoyant(SimpleChannel):
    def advance(self, step):
        links = super().advance(step).links
        links["time_ns"] -= 1_000_000
        return Result(links)


class Rounding(SimpleChannel):
    def advance(self, step):
        links = super().advance(step).links
        links["time_ns"] = step.end_ns
        return Result(links)


class Echoing(SimpleChannel):
    def advance(self, step):
        return Result(np.repeat(super().advance(step).links, 2))


class Forgetful(SimpleChannel):
    """Drops what is on the air at a step's end."""

    def advance(self, step):
        return SimpleChannel(self._settings, None).advance(step)


class Hasty(SimpleChannel):
    """Delivers what is on the air at a step's end there and then."""

    def advance(self, step):
        links = super().advance(replace(step, end_ns=2 * step.end_ns)).links
        links["time_ns"] = np.minimum(links["time_ns"], step.end_ns)
        return Result(links)


class Remembering(SimpleChannel):
    """Keeps each station as it first saw it: one that left, or one that moved."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.known = {}

    def advance(self, step):
        self.known = {int(s["id"]): s for s in step.stations} | self.known
        stations = np.array([self.known[k] for k in sorted(self.known)], step.stations.dtype)
        return super().advance(replace(step, stations=stations))


class Gossiping(SimpleChannel):
    def advance(self, step):
        step.frames["target"] = 0
        return super().advance(step)


class Overflowing(SimpleChannel):
    def advance(self, step):
        return super().advance(replace(step, frames=step.frames[:500]))


class AlwaysBusy(SimpleChannel):
    def advance(self, step):
        return Result(super().advance(step).links, np.full(len(step.stations), 0.3))


class Unseeded(SimpleChannel):
    calls = itertools.count()

    def advance(self, step):
        links = super().advance(step).links
        if len(links) > 100:
            links["outcome"][next(self.calls) % 100] = Outcome.NOISE
        return Result(links)


@pytest.mark.parametrize(
    ("fault", "check", "words"),
    [
        (Clairvoyant, "causality", "in the past"),
        (Rounding, "causality", "rounded"),
        (Echoing, "causality", "more than once"),
        (Forgetful, "step boundary", "received 0 of 16"),
        (Hasty, "step boundary", "take 1000 ns"),
        (Remembering, "joining and leaving", "off the air"),
        (Remembering, "movement", "35 m away is reported at 10.0"),
        (Gossiping, "unicast", "bystander"),
        (Overflowing, "overload", "100 frames of a burst"),
        (AlwaysBusy, "busy ratio", "no busier"),
        (Unseeded, "repeatability", "differ"),
    ],
)
def test_a_faulty_model_is_caught(fault, check, words):
    finding = findings(ModelServer(ChannelSettings(), fault).respond)[check]
    assert finding.status == "failed" and words in finding.detail


@pytest.mark.parametrize(("field", "check"), [("session", "sessions"), ("version", "bad requests")])
def test_a_server_that_ignores_a_field_is_caught(field, check):
    respond = model_server("80211p")

    def careless(data):
        if not data.startswith(b"\xff"):
            request = pb.Request.FromString(data)
            setattr(request, field, 1)
            data = request.SerializeToString()
        return respond(data)

    assert unpassed(careless) == {check: "failed"}


def test_nothing_passes_after_a_failed_handshake():
    assert [f.status for f in findings(lambda _: b"?").values()] == ["failed"] + ["skipped"] * 10
