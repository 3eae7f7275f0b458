"""Branch and bound, for two variables, a binary knapsack, or any integer program."""
