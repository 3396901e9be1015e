"""Limits far above real use. Past them, a mistake is refused instead of filling the machine.

docs/reference/scenarios.md states them for users.
"""

FILE_BYTES = 4 * 2**20  # of a scenario, a study or a SUMO configuration
XML_TOKEN_BYTES = 16 * 2**20  # of one tag or comment in SUMO's files
NESTING = 32  # of tables and arrays, of `base` files, and of SUMO's includes
RSUS = 10_000
SWEEP_RUNS = 100_000

PAYLOAD_BYTES = 2000  # what an 802.11 frame holds beside the headers and a certificate
PROTOBUF_BYTES = 65_536  # of a message, with the fields that its size on the air leaves out
MESSAGES_PER_SECOND = 10_000  # that one app on one station asks to send
SHORTEST_INTERVAL = 0.001  # seconds between two repetitions of a message
TIMERS_PER_STEP = 100_000  # SimPy events of one app within one exchange step
