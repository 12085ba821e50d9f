"""How often the track record's 90 % intervals hold the truth, in simulated fleets.

Each unit counts at four cuts. Scores are normal, mostly the unit's own, and one deviation higher
where it gasses, so the true AUC and the share above a limit are known in closed form.
"""

import numpy as np
from scipy.stats import norm

from analytics.methods.track_record.scoring import Resampled, estimate

FLEETS, UNITS, CUTS, LIMIT = 400, 200, 4, 1.2
TRUTHS = (norm.sf(LIMIT - 1), norm.cdf(1 / np.sqrt(2)))


def held(gassing: int, rng: np.random.Generator, *, by_unit: bool) -> list[bool]:
    units = np.arange(UNITS).repeat(CUTS)
    gassed = units < gassing
    score = gassed + 0.9 * rng.normal(size=UNITS)[units] + 0.19**0.5 * rng.normal(size=len(units))
    draws = Resampled(units if by_unit else np.arange(len(units)))
    found = estimate(draws.share(score > LIMIT, gassed)), estimate(draws.auc(score, gassed))
    return [each.low <= truth <= each.high for each, truth in zip(found, TRUTHS, strict=True)]


def main() -> None:
    rng = np.random.default_rng(0)
    print("| Gassing units | Resampled | Gassing found | AUC |\n|---|---|---|---|")
    for gassing, by_unit in ((5, True), (10, True), (20, True), (50, True), (50, False)):
        shares = np.mean([held(gassing, rng, by_unit=by_unit) for _ in range(FLEETS)], axis=0)
        drawn = "Units" if by_unit else "Cases, for comparison"
        print(f"| {gassing} | {drawn} | " + " | ".join(f"{100 * s:.0f} %" for s in shares) + " |")


if __name__ == "__main__":
    main()
