"""Long statistical checks behind the figures in the docs."""
