"""Polyhedra and cones: vertices, triangulation, width and integer feasibility."""
