import subprocess
import sys

import pytest
from pydantic import ValidationError

from netsim_adapters.errors import ChannelInputError
from netsim_adapters.factory import available_models, create_model, create_network
from netsim_adapters.interface import Surroundings
from netsim_adapters.models.simple import IdealChannel
from netsim_adapters.notices import collecting
from netsim_adapters.settings import ChannelSettings
from netsim_adapters.settings.honoured import LOCAL_KEYS, Only


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"loss": 30}, "probability.*30% is 0.3"),
        ({"loss_by_type": {"MCM": 50}}, "50% is 0.5"),
        ({"loss_by_direction": {"i2v": -1}}, "probability"),
        ({"loss_by_type": {"mcm": 1}}, "Did you mean 'MCM'"),
        ({"latency": float("nan")}, "finite"),
        ({"data_rate_mbps": 54}, "one of 3, 4.5, 6"),
        ({"nakagami_m": 0.2}, "at least 0.5"),
        ({"sensitivity_dbm": -105}, "interference_floor_dbm to -115 or less"),
        ({"model": "simple", "dcc": "reactive"}, "needs a busy ratio"),
        ({"model": "simple", "path_loss": "tr37885-urban"}, "simple cannot honour channel.path_"),
        ({"profile": "etsi"}, "80211p has no profiles"),
        ({"outages": {"a": {"duration": 1}}}, "either `rsu`, or all of"),
        ({"outages": {"a": {"duration": 1, "rsu": "r", "radius": 5}}}, "either `rsu`, or all of"),
    ],
)
def test_bad_values_name_their_remedy(values, message):
    with pytest.raises(ValidationError, match=message):
        ChannelSettings(**values)


def test_settings_survive_json():
    settings = ChannelSettings(loss_by_type={"CAM": 1}, outages={"a": {"rsu": "r", "duration": 2}})
    assert ChannelSettings.model_validate_json(settings.model_dump_json()) == settings


def test_reading_settings_and_listing_models_load_no_numba():
    code = "import sys, netsim_adapters.factory; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_an_unknown_model_gives_the_nearest():
    assert {"ideal", "simple", "80211p"} <= set(available_models())
    with pytest.raises(ChannelInputError, match="Did you mean '80211p'"):
        create_model(ChannelSettings(model="802.11p"), Surroundings())


def test_a_model_is_closed_when_its_layers_cannot_be_built():
    class Closable(IdealChannel):
        closed = False

        def close(self):
            self.closed = True

    settings = ChannelSettings(outages={"a": {"rsu": "missing", "duration": 1}})
    model = Closable(settings, Surroundings())
    with pytest.raises(ChannelInputError):
        create_network(settings, Surroundings(), model)
    assert model.closed


def test_every_key_says_which_models_honour_it():
    fields = ChannelSettings.model_fields
    marked = {key for key in fields if any(isinstance(m, Only) for m in fields[key].metadata)}
    assert fields.keys() - marked - LOCAL_KEYS == {"horizon", "profile"}


@pytest.mark.parametrize(
    ("model", "named"),
    [
        ("ideal", "channel.range, channel.tx_power_dbm."),
        ("simple", "channel.tx_power_dbm."),
        ("80211p", "channel.range."),
    ],
)
def test_what_the_first_release_ignored_still_runs_and_is_named(model, named):
    with collecting(warnings := []):
        settings = ChannelSettings(model=model, range=50, tx_power_dbm=10, horizon=100, loss=0.1)
        create_model(settings, Surroundings()).close()
    assert len(warnings) == 1 and warnings[0].startswith(f"{model} ignores {named}")
