"""From one antenna to another: the same for every radio."""
