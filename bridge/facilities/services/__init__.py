"""The message services: when each message is sent, repeated and accepted."""
