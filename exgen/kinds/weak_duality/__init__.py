"""Weak duality: bounds on the optimum, and what the outcome of a problem says of its dual."""
