"""The simplex in matrix form: B⁻¹b, B⁻¹N and γ at every iteration."""
