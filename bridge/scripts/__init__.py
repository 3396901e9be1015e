"""Runs a TraCI script, unchanged, as a traffic centre. docs/scripts.md has the rules."""
