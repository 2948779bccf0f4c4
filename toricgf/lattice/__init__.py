"""Exact integer linear algebra: kernels, reduction, short vectors and term orders."""
