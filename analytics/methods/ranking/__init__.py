"""Ranks by aspect, the risk index, and a maintenance plan within a budget."""
