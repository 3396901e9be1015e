"""The facilities of all stations, as the loop and the apps' ports use them."""

import math
from collections.abc import Sequence
from copy import copy

import numpy as np
from numpy.typing import NDArray

from bridge.api.port import Bulletin
from bridge.clock import NEVER, SECOND, to_ns
from bridge.config import Scenario
from bridge.facilities.frames import FrameStore
from bridge.facilities.maps.ldm import DynamicMaps
from bridge.facilities.sensing.gnss import Gnss
from bridge.facilities.sensing.sensors import OCCLUSION, SensorModel
from bridge.facilities.services import bulletins, den
from bridge.facilities.services.advice import AdviceService
from bridge.facilities.services.awareness import CHECK_NS, cam_period_ns, send_cams, send_mcms
from bridge.facilities.services.node import Node
from bridge.facilities.services.outbox import Address, Outbox
from bridge.facilities.services.perception import Perception
from bridge.facilities.services.vulnerable import send_vams
from bridge.facilities.table import Table
from messages import Denm
from messages.kinds import Kind
from messages.sizes import KINDS
from netsim_adapters.arrays.keyed import stream_seed
from netsim_adapters.interface import Rows

_MAX_TRANSIT_NS = 5 * SECOND  # in the network itself: queues, DCC and forwarding


class Facilities:
    def __init__(
        self,
        scenario: Scenario,
        seed: int,
        table: Table,
        step_ns: int,
        buildings: Sequence[NDArray[np.float64]],
    ) -> None:
        self._table, self._enabled = table, scenario.messages
        channel, sensors = scenario.channel, scenario.sensors
        max_age_ns = to_ns(scenario.messages.max_age)
        backhaul_ns = to_ns(max((app.backhaul for app in scenario.apps.values()), default=0))
        transit_ns = _MAX_TRANSIT_NS + to_ns(
            channel.latency + channel.jitter + channel.longest_delay()
        )
        self.store = FrameStore(transit_ns + max_age_ns + backhaul_ns + 3 * step_ns)
        noise = sensors.position_noise, sensors.speed_noise
        model = SensorModel(stream_seed(seed, "sensors"), *noise, OCCLUSION[sensors.occlusion])
        self.perception = Perception(table, model, buildings)
        self.gnss = Gnss(scenario, seed, table, step_ns)
        self.maps = DynamicMaps(
            table,
            self.store,
            self.perception,
            max_age_ns=max_age_ns,
            max_backhaul_ns=backhaul_ns,
            step_ns=step_ns,
            noise=(sensors.position_noise, scenario.gnss.sigma),
        )
        self.outbox = Outbox(table, self.store, stream_seed(seed, "outbox"), step_ns)
        repetition_ns = to_ns(scenario.messages.advice_repetition)
        self.advice = AdviceService(self.outbox, repetition_ns, len(scenario.rsus), self._nearest)
        self._published: dict[tuple[Node, Kind, int], Bulletin] = {}
        self._now_ns = 0

    def frames(self, now_ns: int, end_ns: int) -> Rows:
        """All that stations send in [now, end)."""
        self._now_ns = now_ns
        store, rows = self.store, self._table.rows
        rate = self._enabled.cam_rate
        cam_ns, back_ns = cam_period_ns(rate), now_ns - end_ns
        store.reserve(len(rows) * -(back_ns // cam_ns + back_ns // CHECK_NS), now_ns)
        arrays = rows, store.frames.data, store.contents.data
        if self._enabled.cam:
            fixed = cam_ns if rate else 0, self._enabled.cam_size or 0
            store.head = send_cams(*arrays, store.head, now_ns, end_ns, *fixed)
        if self._table.has_vams:
            longest_ns = to_ns(self._enabled.vam_interval)
            store.head = send_vams(*arrays, store.head, now_ns, end_ns, longest_ns)
        if self._enabled.mcm:
            store.head = send_mcms(*arrays, store.head, now_ns, end_ns)
        if self._enabled.cpm and (interval := self._enabled.region_interval):
            self.maps.regions.send_cpms(to_ns(interval), now_ns, end_ns)
        elif self._enabled.cpm:
            self.perception.send_cpms(store, now_ns, end_ns)
        self.advice.send_answers(now_ns)
        self.outbox.flush(now_ns, end_ns)
        return store.take_new()

    def warn(
        self, node: Node, denm: Denm, now_ns: int, interval: float, duration: float, hops: int
    ) -> None:
        denm = copy(denm)
        den.stamp(denm, now_ns)
        address = Address(hops=hops, radius=denm.radius or math.inf, centre=(denm.x, denm.y))
        self.outbox.repeat(
            (node, denm.originator, denm.sequence),
            node,
            now_ns,
            to_ns(interval),
            min(den.expiry_ns(denm), now_ns + to_ns(duration)),
            lambda time_ns: self.outbox.send(node, denm, time_ns, address),
        )

    def publish(self, node: Node, bulletin: Bulletin, now_ns: int, interval: float) -> None:
        """A change goes out at once. The same again keeps its rhythm."""
        bulletin, key = copy(bulletin), (node, KINDS[type(bulletin)], bulletin.id)
        changed = bulletins.revise(bulletin, self._published.get(key))
        if changed or not self.outbox.is_repeating(key):
            self._published[key] = bulletin
            self.outbox.repeat(
                key,
                node,
                now_ns,
                to_ns(interval),
                NEVER,
                lambda time_ns: self.outbox.send(node, bulletin, time_ns),
            )

    def withdraw(self, node: Node, kind: Kind, bulletin_id: int) -> None:
        self.outbox.stop((node, kind, bulletin_id))

    def _nearest(self, node: Node, target: int) -> tuple[int, ...]:
        """The RSU with a radio nearest to a vehicle's last report; all, if there is none."""
        if len(node.stations) == 1 or not (at := self.maps.last_report(node, target, self._now_ns)):
            return node.stations
        rsus = self._table.rows[self._table.row_of[list(node.stations)]]
        distance = np.where(
            rsus["connected"], np.hypot(rsus["x"] - at[0], rsus["y"] - at[1]), np.inf
        )
        return (node.stations[distance.argmin()],)
