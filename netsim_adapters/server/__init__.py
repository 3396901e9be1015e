"""Offers a channel model to other processes."""
