"""Random problems with guaranteed properties."""
