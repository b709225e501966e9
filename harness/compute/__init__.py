"""A case in, a value out: the choice of method, budgets, the store and witnesses."""
