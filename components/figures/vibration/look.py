"""What the vibration figures share."""

from analytics.fleet.evidence.vibration import LEVELS
from components.figures import style

METHOD = "Health grades from vibration, after Hu et al."
NAMES = {"A": "A, healthy", "B": "B, warning", "C": "C, faulty"}
COLOURS = {letter: style.VERDICT_COLOURS[level] for letter, level in LEVELS.items()}
MARKERS = {letter: style.VERDICT_MARKERS[level] for letter, level in LEVELS.items()}
