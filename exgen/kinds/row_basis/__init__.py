"""The primal and the dual simplex on max cx, Ax ≤ b, with bases of rows."""
