"""What the models share to work on arrays: a grid, growing rows, keyed draws, compiled kernels."""
