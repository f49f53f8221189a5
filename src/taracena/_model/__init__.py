"""The values that every layer speaks of: problems, plans, results, limits and the error."""
