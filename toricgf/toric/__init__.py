"""Toric and lattice ideals, their bases and normal forms."""
