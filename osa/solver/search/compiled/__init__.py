"""The inner loop of annealing, which numba compiles. Nothing here allocates or holds Python's lock."""
