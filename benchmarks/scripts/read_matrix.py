"""Prints the sum of a matrix's entries."""

import sys

import toricgf as tg

print(sum(map(sum, tg.read_matrix(sys.argv[1]))))
