"""Local dynamic maps: what a station makes of all that it hears and sees."""
