"""Speed budgets and long validations; none of this runs in the tests."""
