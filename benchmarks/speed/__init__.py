"""One module a budget. Each offers `measure()`."""
