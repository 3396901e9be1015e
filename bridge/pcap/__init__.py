"""The export of messages in their ETSI encoding, for Wireshark."""
