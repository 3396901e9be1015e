"""The fate of each advice."""

from collections import Counter
from dataclasses import dataclass, field

from bridge.clock import SECOND, to_seconds
from bridge.facilities.stack import Facilities
from bridge.facilities.table import Table
from bridge.results.tables import ADVICE_STAGES, Tables
from messages import Advice, Mcm
from messages.sizes import Message
from netsim_adapters.interface import Outcome

_OPEN_AFTER_EXPIRY_NS = 600 * SECOND  # advice that came in time may be acted on later


@dataclass
class _Story:
    advice: Advice
    app: str
    place: tuple[float | None, float | None]
    stages: dict[str, int]
    frames: list[int] = field(default_factory=list)
    losses: Counter[str] = field(default_factory=Counter)


class AdviceLog:
    def __init__(self, tables: Tables, table: Table, facilities: Facilities) -> None:
        self._tables, self._table, self._service = tables, table, facilities.advice
        self._stories: dict[int, _Story] = {}
        self._by_frame: dict[int, _Story] = {}
        self.totals = dict.fromkeys(ADVICE_STAGES, 0)
        facilities.outbox.on_sent = self._sent

    def issued(self, advice: Advice, app: str, now_ns: int) -> None:
        rows, i = self._table.rows, self._table.find(advice.target)
        place = (float(rows["x"][i]), float(rows["y"][i])) if i >= 0 else (None, None)
        self._stories[advice.id] = _Story(advice, app, place, {"issued": now_ns})

    def reached(self, advice_id: int, stage: str, time_ns: int) -> None:
        if story := self._stories.get(advice_id):
            story.stages.setdefault(stage, time_ns)

    def note_link(self, frame: int, receiver: int, outcome: int, time_ns: int) -> None:
        story = self._by_frame.get(frame)
        if story and receiver == story.advice.target:
            if outcome != Outcome.RECEIVED:
                story.losses[Outcome(outcome).name.lower()] += 1
            elif time_ns < story.advice.expires_ns:
                story.stages["received"] = min(story.stages.get("received", time_ns), time_ns)
            else:
                story.losses["late"] += 1

    def settle(self, now_ns: int, everything: bool = False) -> None:
        """Write the advice that nothing more can happen to."""
        for story in list(self._stories.values()):
            if everything or story.advice.expires_ns + _OPEN_AFTER_EXPIRY_NS <= now_ns:
                self._write(story, now_ns)

    def _sent(self, frame: int, message: Message, time_ns: int) -> None:
        for advice in message.advice if isinstance(message, Mcm) else ():
            if story := self._stories.get(advice.id):
                story.stages.setdefault("sent", time_ns)
                story.frames.append(frame)
                self._by_frame[frame] = story

    def _write(self, story: _Story, now_ns: int) -> None:
        advice, stages = story.advice, story.stages
        del self._stories[advice.id]
        self._service.forget(advice.id)
        for frame in story.frames:
            self._by_frame.pop(frame, None)
        if "acknowledged" not in stages and advice.expires_ns <= now_ns:
            stages["expired"] = advice.expires_ns
        for stage in stages:
            self.totals[stage] += 1
        order = ("acknowledged", "acted", "received", "expired", "sent", "issued")
        fate = next(stage for stage in order if stage in stages)
        if fate == "expired" and not story.losses and story.frames:
            story.losses["range"] += 1  # beyond the horizon, the network reports nothing
        self._tables.add(
            "advice",
            *(advice.id, story.app, advice.target, advice.WhichOneof("kind")),
            *(to_seconds(stages[stage]) if stage in stages else None for stage in ADVICE_STAGES),
            *(len(story.frames), fate, story.losses.most_common(1)[0][0] if story.losses else None),
            *story.place,
        )
