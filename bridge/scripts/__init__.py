"""Runs a TraCI script, unchanged, as a traffic centre. docs/reference/scripts.md has the rules."""
