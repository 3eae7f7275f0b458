"""The revised simplex: B⁻¹ is kept and updated, and only the entering column is computed."""
