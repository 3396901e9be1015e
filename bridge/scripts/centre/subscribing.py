"""TraCI's calls about subscriptions, in terms of the few that `Subscriptions` has."""

from copy import copy
from functools import partial
from types import SimpleNamespace
from typing import Any

from bridge.scripts.centre.subscriptions import Subscriptions
from bridge.scripts.centre.tally import TRUSTED, Tally, Trust
from bridge.traffic.dialect import DOMAINS, Call


def subscription_call(
    subscriptions: Subscriptions, trust: Trust, tally: Tally, call: str, native: Call
) -> Call:
    domain, name = call.split(".")
    if name.startswith("addSubscriptionFilter"):
        return partial(subscriptions.add_filter, native)
    if name.startswith("get"):
        contexts = "Context" in name

        def results(objectID: str = "") -> Any:
            one = None if "All" in name else objectID
            if trust.names and trust.covers(call):
                tally.truth(call, TRUSTED)
                found = subscriptions.true_results(domain, contexts, one)
            else:
                found = subscriptions.results(domain, contexts)
            return found if one is None else found.get(one, {})

        return results

    def to_values(_: int, begin: float, end: float, of: str, codes: Any, parameters: Any) -> None:
        subscriptions.add(domain, of, codes, (begin, end), parameters)

    def to_context(
        _: int, begin: float, end: float, of: str, around: int, radius: float, *wanted: Any
    ) -> None:
        subscriptions.add(domain, of, wanted[0], (begin, end), wanted[1], (around, radius))

    # traci's own methods fill in the defaults, and end in one of these two.
    own = copy(DOMAINS[domain])
    own._connection = SimpleNamespace(_subscribe=to_values, _subscribeContext=to_context)
    method: Call = getattr(own, name)
    return method
