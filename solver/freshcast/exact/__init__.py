"""Proofs of optimality, by exhaustive search and integer programs."""
