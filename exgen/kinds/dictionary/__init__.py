"""From a vertex to its basis and dictionary, the optimality test, and the simplex by substitution."""
