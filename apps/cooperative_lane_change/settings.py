"""The chauffeur's parameters."""

from typing import Self

from pydantic import Field, model_validator

from bridge import Parameters


class Settings(Parameters):
    roads: list[str] = Field(default=["main", "ramp"], min_length=1)  # elsewhere SUMO drives
    cooperate: bool = True
    warn_early: bool = False  # on a lane that ends: from the search for a gap, not from the change
    negotiate: bool = False  # on a lane that ends: a shorter gap, once the follower has agreed

    # From the paper.
    warning_range: float = Field(default=150.0, gt=0)
    change_duration: float = Field(default=6.0, gt=0)
    max_acceleration: float = Field(default=1.2, gt=0)

    # The paper gives no value for these.
    max_age: float = Field(default=1.2, gt=0)  # of a message; one comes at least once a second
    time_gap: float = Field(default=1.5, gt=0)
    standstill_gap: float = Field(default=3.0, ge=3)
    speed_gain: float = Field(default=0.4, gt=0)
    gap_gain: float = Field(default=0.2, gt=0)
    closing_gain: float = Field(default=0.7, gt=0)
    comfortable_braking: float = Field(default=2.0, gt=0)
    max_braking: float = Field(default=5.0, gt=0)
    accepted_time_gap: float = Field(default=1.0, ge=0)
    accepted_ttc: float = Field(default=6.0, ge=0)
    abort_ttc: float = Field(default=3.0, ge=0)
    agreed_time_gap: float = Field(default=0.3, ge=0)
    agreed_ttc: float = Field(default=3.0, ge=0)
    answer_time: float = Field(default=2.0, gt=0)
    overtaking_ttc: float = Field(default=15.0, ge=0)
    patience: float = Field(default=120.0, ge=0)
    merge_distance: float = Field(default=400.0, gt=0)

    @model_validator(mode="after")
    def _can_finish_a_change(self) -> Self:
        if self.abort_ttc > self.accepted_ttc:
            raise ValueError("abort_ttc should be at most accepted_ttc")
        return self
