"""A seeded sweep of random cases against 4ti2, LattE and Normaliz. It runs with --slow.

TORICGF_PEERS names a virtual environment with passagemath-latte-4ti2 and pynormaliz, by default `.venv-peers` in the
checkout. TORICGF_SEED picks another sweep.

To add a kind of case, write a function under `@sweep(cases)` that draws it from `random` and returns `compare(…)`.
"""
