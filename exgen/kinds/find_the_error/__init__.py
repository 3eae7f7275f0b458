"""A worked simplex solution with one planted mistake, which the student finds, names and corrects."""
