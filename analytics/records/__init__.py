"""Tables, file readers, the store and the demo data. Knows no method."""
