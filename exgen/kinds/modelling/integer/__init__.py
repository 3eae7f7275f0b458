"""Stories with integer variables and logical conditions, in variables that the student chooses."""
