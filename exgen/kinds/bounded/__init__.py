"""Kind `bounded`: the simplex with extended bases, in which bounds are not rows."""
