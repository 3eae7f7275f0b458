"""For which values of α and β a tableau is feasible, optimal, unbounded, degenerate or has other optima."""
