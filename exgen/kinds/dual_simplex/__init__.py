"""The dual simplex, from a dual feasible basis or after a constraint is added to an optimal tableau."""
