"""How well a list of units foretold later gassing."""

from analytics.methods.track_record.gassing import energy_intensity, later_gassing, year_ends
from analytics.methods.track_record.scoring import Estimate, Resampled, estimate

__all__ = ["Estimate", "Resampled", "energy_intensity", "estimate", "later_gassing", "year_ends"]
