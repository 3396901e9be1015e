"""The child process of `start_app`. Its arguments are the app's `use`, and a `sys.path` as JSON."""

import json
import sys

from bridge.config.plugins import load_app
from bridge.remote.server import serve_once
from netsim_adapters.remote.child import ANY_LOCAL_PORT, attach_to_parent
from netsim_adapters.remote.listener import Listener

if __name__ == "__main__":
    announce = attach_to_parent()
    sys.path[:] = json.loads(sys.argv[2])
    app, listener = load_app(sys.argv[1]), Listener(ANY_LOCAL_PORT)
    announce(listener.address)
    serve_once(app, listener)
    listener.close(linger_ms=1000)
