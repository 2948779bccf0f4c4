"""Tabulates a file of subjects."""

import sys

import pandas as pd

frame = pd.read_csv(sys.argv[1])
print(pd.crosstab(frame["sex"], frame["drink"]))
