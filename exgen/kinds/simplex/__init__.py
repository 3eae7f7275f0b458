"""Kind `simplex`: the tableau method in two phases. Other kinds reuse its pieces."""
