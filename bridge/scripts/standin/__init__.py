"""What a script gets when it imports `traci` or `libsumo`, and the runs that it starts."""
