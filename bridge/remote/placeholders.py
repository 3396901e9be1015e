"""`use = "remote:VehicleApp"` and its like: an app that only a peer has, in any language."""

from pydantic import ConfigDict

from bridge.api import fleet, person, roadside, vehicle
from bridge.api.app import Parameters


class _AnyParameters(Parameters):
    """The peer checks them."""

    model_config = ConfigDict(extra="allow")


class VehicleApp(vehicle.VehicleApp):
    """A vehicle app at `apps.NAME.remote.address`."""

    Params = _AnyParameters


class FleetApp(fleet.FleetApp):
    """A fleet app at `apps.NAME.remote.address`."""

    Params = _AnyParameters


class PersonApp(person.PersonApp):
    """A person's app at `apps.NAME.remote.address`."""

    Params = _AnyParameters


class RoadsideApp(roadside.RoadsideApp):
    """A roadside app at `apps.NAME.remote.address`."""

    Params = _AnyParameters


class CentreApp(roadside.CentreApp):
    """A traffic centre at `apps.NAME.remote.address`."""

    Params = _AnyParameters
