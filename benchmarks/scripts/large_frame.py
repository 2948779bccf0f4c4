"""Prints the seconds that toricgf and pandas take to tabulate frames of so many subjects."""

import json
import sys
import time

import numpy as np
import pandas as pd

from toricgf import Fibre

rows, draw = int(sys.argv[1]), np.random.default_rng(0)
labels = pd.DataFrame({"sex": draw.choice(["f", "m"], rows), "drink": draw.choice(["coffee", "tea", "water"], rows)})
frames = {"two labels": (labels, None), "an id and two labels": (labels.assign(id=range(rows)), ["sex", "drink"])}
seconds = {}
for name, (frame, columns) in frames.items():
    started = time.perf_counter()
    ours = Fibre(frame, columns=columns).table
    middle = time.perf_counter()
    theirs = pd.crosstab(frame["sex"], frame["drink"])
    seconds[name] = middle - started, time.perf_counter() - middle
    assert (theirs.loc[list(ours.levels[0]), list(ours.levels[1])].to_numpy() == ours.counts).all()
print(json.dumps(seconds))
