"""The chauffeur's parameters."""

from typing import Self

from pydantic import Field, model_validator

from bridge import Parameters


class Settings(Parameters):
    roads: list[str] = Field(default=["main", "ramp"], min_length=1)  # elsewhere SUMO drives
    cooperate: bool = True  # send and heed warnings
    warn_early: bool = False  # on a lane that ends: from the search for a gap, not from the change
    negotiate: bool = False  # on a lane that ends: a shorter gap, once the follower has agreed

    # From the paper.
    warning_range: float = Field(default=150.0, gt=0)
    change_duration: float = Field(default=6.0, gt=0)
    max_acceleration: float = Field(default=1.2, gt=0)

    # The paper gives no value for these.
    max_age: float = Field(default=1.2, gt=0)  # of a message; one comes at least once a second
    time_gap: float = Field(default=1.5, gt=0)  # of the cruise control
    standstill_gap: float = Field(default=3.0, ge=3)
    speed_gain: float = Field(default=0.4, gt=0)  # on the errors in speed, gap and closing speed
    gap_gain: float = Field(default=0.2, gt=0)
    closing_gain: float = Field(default=0.7, gt=0)
    comfortable_braking: float = Field(default=2.0, gt=0)  # more only to keep clear of a leader
    max_braking: float = Field(default=5.0, gt=0)
    accepted_time_gap: float = Field(default=1.0, ge=0)  # of the gap in the target lane
    accepted_ttc: float = Field(default=6.0, ge=0)
    abort_ttc: float = Field(default=3.0, ge=0)
    agreed_time_gap: float = Field(default=0.3, ge=0)  # the same, once the follower has agreed
    agreed_ttc: float = Field(default=3.0, ge=0)
    answer_time: float = Field(default=2.0, gt=0)  # for which a request holds
    overtaking_ttc: float = Field(default=15.0, ge=0)  # a nearer leader makes it overtake
    patience: float = Field(default=120.0, ge=0)  # at the end of a lane, before others let it in
    merge_distance: float = Field(default=400.0, gt=0)  # before a lane's end, it seeks a gap

    @model_validator(mode="after")
    def _can_finish_a_change(self) -> Self:
        if self.abort_ttc > self.accepted_ttc:
            raise ValueError("abort_ttc should be at most accepted_ttc")
        return self
