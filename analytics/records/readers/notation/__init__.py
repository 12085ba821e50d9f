"""How people write things down: words, headers, units, numbers and dates. Every stage uses it."""
