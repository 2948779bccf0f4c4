"""Draws the `growth` suite's figures."""

import json
import sys

from matplotlib.figure import Figure

figure = Figure(figsize=(10, 4), layout="constrained")
times, terms = figure.subplots(1, 2)
for number, (name, curves) in enumerate(json.loads(sys.argv[1]).items()):
    exponents, seconds, lengths = zip(*curves["ours"])
    times.plot(exponents, seconds, "o-", color=f"C{number}", markersize=4)
    terms.plot(exponents, lengths, "o-", color=f"C{number}", markersize=4, label=name)
    times.plot([k for k, *_ in curves["peer"]], [s for _, s, _ in curves["peer"]], "--", color=f"C{number}")
    times.plot(*zip(*((k, s) for k, s, finished in curves["peer"] if not finished)), "x", color=f"C{number}")
times.set(title="toricgf (solid), and 4ti2 (dashed, stopped at ×)", ylabel="seconds, whole process")
terms.set(title="Length of the lex basis's generating function", ylabel="terms")
for panel in (times, terms):
    panel.set_xticks(ticks := [2, 6, 12, 18, 24], [f"$10^{{{k}}}$" for k in ticks])
    panel.set(yscale="log", xlabel="N")
terms.legend()
figure.savefig(sys.argv[2], dpi=100)
