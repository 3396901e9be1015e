"""An app's view of its station's local dynamic map."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bridge.api.objects import Objects
from bridge.api.port import Port
from messages import Denm, Ivim, Mapem, Spatem
from messages.kinds import Kind


class LocalDynamicMap:
    """What the station has received and sensed, and not yet forgotten."""

    def __init__(self, port: Port) -> None:
        self._port = port

    def objects(self) -> Objects:
        """Road users from CAMs, MCMs, CPMs and its own sensors, each once."""
        return Objects(self._port.objects(False))

    def sensed(self) -> Objects:
        """Road users as its own sensors alone see them."""
        return Objects(self._port.objects(True))

    def unseen_for(self, x: ArrayLike, y: ArrayLike) -> NDArray[np.float64]:
        """For each place, the seconds since it was seen, with whoever was there in `objects()`.

        That is 0 in view of its own sensors, the age of the newest received region that holds
        the place, or infinity. CPMs carry regions if `messages.region_interval` is set.
        """
        xs, ys = np.array(x, np.float64, ndmin=1), np.array(y, np.float64, ndmin=1)
        if xs.shape != ys.shape or xs.ndim > 1:
            raise ValueError("Give x and y as two numbers, or as two lists of the same length.")
        return self._port.unseen_for(xs, ys)

    def denms(self) -> list[Denm]:
        """The events that are neither over nor expired."""
        return self._port.held(Kind.DENM)

    def mapems(self) -> list[Mapem]:
        return self._port.held(Kind.MAPEM)

    def spatems(self) -> list[Spatem]:
        return self._port.held(Kind.SPATEM)

    def ivims(self) -> list[Ivim]:
        return self._port.held(Kind.IVIM)
