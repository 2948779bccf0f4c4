"""Ehrhart and Hilbert series, and affine semigroups."""
