"""The on-ramp's geometry. As in the paper, a distance is measured back from the lane drop."""

from typing import Self

from pydantic import Field, model_validator

from bridge import InputError, Objects, Parameters, Road


class Ramp(Parameters):
    """What roadside and vehicles both know (table 3)."""

    main_road: str = "main"
    ramp_road: str = "ramp"  # it ends with the edges whose lane 0 is the acceleration lane
    decision_distance: float = Field(default=435.0, gt=0)  # all distances are before the lane drop
    last_merge_distance: float = Field(default=100.0, ge=0)
    min_gap: float = Field(default=2.8, gt=0)  # seconds, from the leader's front to the follower's
    lead_time: float = Field(default=10.0, ge=0)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.last_merge_distance >= self.decision_distance:
            raise ValueError("last_merge_distance should be below decision_distance")
        return self


class Site:
    """Two roads that share the merging area."""

    def __init__(self, rules: Ramp, main: Road, ramp: Road) -> None:
        shared = [edge for edge in ramp.edges if edge in main.edges]
        if not shared or shared[-1] != ramp.edges[-1] or shared[0] == ramp.edges[0]:
            raise InputError(
                f"roads.{ramp.name}: should list the ramp's own edges, and then those edges of "
                f"'{main.name}' that have the acceleration lane."
            )
        self.main, self.ramp = main, ramp
        self.last_ramp_edge = ramp.edges[ramp.edges.index(shared[0]) - 1]
        self.first_merge_distance = ramp.length - ramp.start_of(shared[0])
        self.lane_drop = main.start_of(shared[0]) + self.first_merge_distance  # along `main`
        if rules.decision_distance > self.first_merge_distance:
            raise InputError(
                f"decision_distance = {rules.decision_distance:g}: it should lie on the "
                f"acceleration lane, which is {self.first_merge_distance:.0f} m long. Shorten it."
            )

    def through_lane(self, distance: float, lane: int) -> int:
        """A lane of the main road, counted without the acceleration lane, which is -1."""
        return lane - (0 < distance <= self.first_merge_distance)

    def right_lane(self, objects: Objects) -> list[tuple[float, float]]:
        """The distance and the speed of those on the lane that the ramp merges into."""
        return [
            (distance, user.speed)
            for user in objects.on(self.main)
            if self.through_lane(distance := self.lane_drop - user.position, user.lane) == 0
        ]
