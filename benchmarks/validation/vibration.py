"""On fleets simulated from each copula: is it chosen, is its test fair, does its interval hold?"""

from dataclasses import replace

import numpy as np

from analytics.methods.vibration.bootstrap import p_value, simulated_distances
from analytics.methods.vibration.copulas import COPULAS, CopulaName
from analytics.methods.vibration.fitting import fit_joint
from analytics.methods.vibration.model import PUBLISHED

# The estimates of Hu et al., Table 4.
TRUE: dict[CopulaName, float] = {
    "gaussian": 0.93,
    "clayton": 6.035,
    "frank": 15.095,
    "gumbel": 3.484,
}
SIZES = (50, 107, 500, 1000)
FLEETS = 400
TESTED_SIZE = 107
REFITS = 199


def main() -> None:
    heads = [f"Chosen, n = {n:,}" for n in SIZES]
    heads += [f"Best log-likelihood, n = {TESTED_SIZE}"]
    heads += [f"Rejected at 5 %, n = {TESTED_SIZE}", f"95 % interval holds, n = {TESTED_SIZE}"]
    print(f"| True copula | {' | '.join(heads)} |\n|{'---|' * (len(heads) + 1)}")
    for seed, (name, parameter) in enumerate(TRUE.items()):
        model, rng = (
            replace(PUBLISHED, copula=name, parameter=parameter),
            np.random.default_rng(seed),
        )
        fits = {n: [fit_joint(*model.sample(n, rng)) for _ in range(FLEETS)] for n in SIZES}
        shares = [np.mean([fit.chosen == name for fit in fits[n]]) for n in SIZES]
        likeliest, rejected, held = [], [], []
        for fit in fits[TESTED_SIZE]:
            family = fit.families[name]
            best = max(other.log_likelihood for other in fit.families.values())
            likeliest.append(family.log_likelihood == best)
            simulated = simulated_distances(fit.model(name), fit.n, REFITS, rng)
            rejected.append(p_value(family.distance, simulated) <= 0.05)
            held.append(family.low <= parameter <= family.high)
        shares += [np.mean(outcomes) for outcomes in (likeliest, rejected, held)]
        cells = [f"{100 * share:.1f} %" for share in shares]
        print(f"| {COPULAS[name].label} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
