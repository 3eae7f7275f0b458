"""The exact simplex method: tableaux, legal moves, pivot rules and the trace of a run."""
