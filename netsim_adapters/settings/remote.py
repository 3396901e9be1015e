"""The `[channel.remote]` and `[apps.NAME.remote]` tables of a scenario."""

from pydantic import BaseModel, ConfigDict, Field


class RemoteSettings(BaseModel):
    """How to reach a network simulator or an app in another process."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    address: str | None = Field(
        default=None, description="Where it listens: tcp://HOST:PORT or ipc://PATH."
    )
    timeout: float = Field(
        default=60.0, gt=0, le=86_400, description="Seconds to wait for any one answer."
    )
    keys: str | None = Field(
        default=None, description="A folder of CURVE keys from `v2xbridge netsim keys`."
    )
