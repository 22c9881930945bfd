"""The benchmark of irreducible decomposition."""
