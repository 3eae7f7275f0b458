"""Solving a small problem by listing the vertices of its region."""
