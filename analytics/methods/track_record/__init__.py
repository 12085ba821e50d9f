"""How well a list of units foretold later gassing."""
