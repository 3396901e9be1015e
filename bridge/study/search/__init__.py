"""The search for the communication that a service needs."""
