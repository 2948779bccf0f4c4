"""Contingency tables: models, samplers and exact tests."""
