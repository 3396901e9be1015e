"""The devices behind the KPIs. Where a user's scenario sets one up itself, theirs stays.

SUMO draws all devices from one random stream, so changing the user's share of one would change
which vehicles get the others, and with the rerouting device the traffic. A device that the bridge
adds is deterministic, and draws nothing.
"""

from collections.abc import Collection

from bridge.config.sumocfg import Options, is_true

CONFLICT_TTC = 3.0  # seconds, as in TransAID
_SSM_FILTERS = ("device.ssm.filter-edges.input-file", "device.ssm.exclude-conflict-types")


def conflict_options(options: Options, parameters: Collection[str]) -> Options:
    """What to add to `options`, given the keys of the vehicles' and types' `parameters`."""
    if uses_ssm(options, parameters):
        return {}
    measure = {"device.ssm.measures": "TTC", "device.ssm.thresholds": str(CONFLICT_TTC)}
    if "device.ssm.measures" in options:
        return _for_all("ssm")
    return _for_all("ssm") | {name: options.get(name, value) for name, value in measure.items()}


def uses_ssm(options: Options, parameters: Collection[str]) -> bool:
    return _is_chosen("ssm", options) or _is_chosen_by_type("ssm", parameters)


def finds_all_conflicts(options: Options, parameters: Collection[str]) -> bool:
    """Whether the SSM output holds every encounter below the critical TTC, at its x and y."""
    if any(".ssm." in key for key in parameters) or options.keys() & _SSM_FILTERS:
        return False
    if is_true(options.get("device.ssm.geo", "")) or not _everybody_has("ssm", options):
        return False
    measures = _words(options.get("device.ssm.measures", "TTC"))
    thresholds = _words(options.get("device.ssm.thresholds", ""))
    threshold = dict(zip(measures, thresholds, strict=False)).get("TTC", "3")  # SUMO's default
    return "TTC" in measures and _number(threshold) >= CONFLICT_TTC


def records_all_trips(options: Options, parameters: Collection[str]) -> bool:
    everybody = not _is_chosen("tripinfo", options) or _everybody_has("tripinfo", options)
    return everybody and not _is_chosen_by_type("tripinfo", parameters)


def _for_all(device: str) -> Options:
    return {f"device.{device}.probability": "1", f"device.{device}.deterministic": "true"}


def _probability(device: str, options: Options) -> float:
    return _number(options.get(f"device.{device}.probability", "-1"))


def _everybody_has(device: str, options: Options) -> bool:
    return _probability(device, options) >= 1


def _is_chosen(device: str, options: Options) -> bool:
    return _probability(device, options) >= 0 or f"device.{device}.explicit" in options


def _is_chosen_by_type(device: str, parameters: Collection[str]) -> bool:
    return f"has.{device}.device" in parameters or f"device.{device}.probability" in parameters


def _words(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return 0.0  # SUMO will name it
