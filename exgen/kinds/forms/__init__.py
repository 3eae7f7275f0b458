"""The canonical form `Ax ≤ b, x ≥ 0` and the standard form `Ax = b, x ≥ 0` of a problem."""
