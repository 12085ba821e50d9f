"""One module or package a route. Each offers its `PAGE`."""
