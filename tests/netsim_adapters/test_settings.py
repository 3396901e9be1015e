import subprocess
import sys

import pytest
from pydantic import ValidationError

from netsim_adapters.errors import ChannelInputError
from netsim_adapters.factory import available_models, create_model, create_network
from netsim_adapters.interface import Surroundings
from netsim_adapters.models.simple import IdealChannel
from netsim_adapters.settings import ChannelSettings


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
