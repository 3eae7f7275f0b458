"""What the kinds share that write the simplex one basis at a time, without a tableau. Not a kind itself."""
