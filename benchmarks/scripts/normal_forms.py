"""Prints the median and the slowest time, in milliseconds, of 100 queries under lex and then under grevlex."""

import json
import sys
import time
from random import Random
from statistics import median

import toricgf as tg

ideal = tg.ToricIdeal([list(map(int, row.split())) for row in sys.argv[1].split(";")])
random, figures = Random(0), []
for order in ("lex", "grevlex"):
    times = []
    for _ in range(100):
        monomial = [random.randrange(10**29, 10**30) for _ in range(ideal.variables)]
        started = time.perf_counter()
        ideal.normal_form(monomial, order)
        times.append(1000 * (time.perf_counter() - started))
    figures += [median(times), max(times)]
print(json.dumps(figures))
