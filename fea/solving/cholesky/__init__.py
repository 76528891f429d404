"""A sparse Cholesky factorisation, by nested dissection and dense fronts (George 1973; Duff and Reid 1983)."""
