"""Linear programs: exact numbers, the problem, its standard form, its dual and certificates."""
