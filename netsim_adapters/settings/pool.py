"""The limits of a sidelink pool. They size a kernel, so this module imports nothing."""

MOST_SUBCHANNELS = 20
MOST_COPIES = 3  # what one control message of NR can announce
