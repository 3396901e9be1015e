"""The child process of `start_model`. Its one argument is the channel settings as JSON."""

import sys

from netsim_adapters.remote.child import ANY_LOCAL_PORT, attach_to_parent
from netsim_adapters.remote.listener import Listener
from netsim_adapters.server.sessions import ModelServer
from netsim_adapters.settings import ChannelSettings

if __name__ == "__main__":
    announce = attach_to_parent()
    listener = Listener(ANY_LOCAL_PORT)
    announce(listener.address)
    ModelServer(ChannelSettings.model_validate_json(sys.argv[1])).serve(listener)
