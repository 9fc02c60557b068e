"""Trees, results and problems as text. Knows the plain data only, and never recurses."""
