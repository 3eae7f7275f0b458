"""From a short story to a linear program."""
