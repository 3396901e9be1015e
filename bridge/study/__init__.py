"""Sweeps, and the statistics of their results."""
