"""Only this machine is reachable without keys, and keys keep strangers out."""

import shutil

import pytest
from peers import busy_road, connect, model_server, serving

from netsim_adapters.errors import ChannelInputError
from netsim_adapters.remote.errors import PeerUnreachableError
from netsim_adapters.remote.listener import Listener
from netsim_adapters.remote.security import checked_address, make_keys


@pytest.mark.parametrize("host", ["*", "0.0.0.0", "[::]", "192.0.2.1", "127.0.0.1.example", "eth0"])
def test_an_address_beyond_this_machine_needs_keys(host):
    address = f"tcp://{host}:5555"
    with pytest.raises(ChannelInputError, match="needs CURVE keys"):
        checked_address(address, encrypted=False)
    assert checked_address(address, encrypted=True) == address


@pytest.mark.parametrize("address", ["tcp://127.0.0.1:5555", "tcp://[::1]:*", "ipc://a b/é"])
def test_a_local_address_needs_none(address):
    assert checked_address(address, encrypted=False) == address


@pytest.mark.parametrize(
    "address", ["", "5555", "tcp://127.0.0.1", "tcp://127.0.0.1:70000", "tcp://127.0.0.1:1;a:2"]
)
def test_a_malformed_address(address):
    with pytest.raises(ChannelInputError, match="is not an address"):
        checked_address(address, encrypted=True)


def test_both_kinds_of_socket_apply_the_rule(monkeypatch):
    with serving(model_server()) as address:
        monkeypatch.setattr("netsim_adapters.remote.security._is_loopback", lambda _: False)
        with pytest.raises(ChannelInputError, match="needs CURVE keys"):
            connect(address)
        with pytest.raises(ChannelInputError, match="needs CURVE keys"):
            Listener("tcp://127.0.0.1:*")


def test_only_the_holder_of_the_client_key_gets_in(tmp_path):
    ours, stranger = tmp_path / "ours", tmp_path / "stranger"
    make_keys(ours)
    make_keys(stranger)
    shutil.copy(ours / "server.key", stranger)
    with serving(model_server(), keys=ours) as address:
        with connect(address, keys=ours) as far:
            assert len(far.advance(next(busy_road())).links) > 0
        for keys in (None, stranger):
            with pytest.raises(PeerUnreachableError, match="same CURVE keys"):
                connect(address, keys=keys)
        with pytest.raises(ChannelInputError, match=r"server\.key is missing"):
            connect(address, keys=tmp_path)


def test_secret_keys_are_private_and_never_overwritten(tmp_path):
    make_keys(tmp_path)
    secret = tmp_path / "server.key_secret"
    before = secret.read_text()
    assert secret.stat().st_mode & 0o077 == 0
    with pytest.raises(ChannelInputError, match="already holds keys"):
        make_keys(tmp_path)
    assert secret.read_text() == before


def test_listening_deletes_no_file_and_names_a_taken_port(tmp_path):
    (tmp_path / "thesis").write_text("years of work")
    with pytest.raises(ChannelInputError, match="would delete"):
        Listener(f"ipc://{tmp_path}/thesis")
    assert (tmp_path / "thesis").read_text() == "years of work"
    with serving(bytes) as address, pytest.raises(ChannelInputError, match="already in use"):
        Listener(address)
