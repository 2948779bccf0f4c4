"""Listed test sets of a lattice: Gröbner, Markov and Graver bases by completion."""
