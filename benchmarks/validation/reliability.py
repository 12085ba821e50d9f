"""Accuracy of the life models, the thermal model and the plan, each against a known answer."""

import numpy as np

from analytics.methods.ranking import outcomes
from analytics.methods.ranking.plan import make_plan
from analytics.methods.reliability.bayes import Prior, posterior
from analytics.methods.reliability.lifetimes import Lifetimes
from analytics.methods.reliability.weibull import failure_chance, fit_weibull, life_quantile
from benchmarks import thermal_peer


def watch(rng, n, shape, scale):
    """Of n units, those alive at a random age up to 60 are watched for 20 years."""
    life, entry = scale * rng.weibull(shape, n), rng.uniform(0, 60, n)
    life, entry = life[life > entry], entry[life > entry]
    return np.minimum(life, entry + 20), life <= entry + 20, entry


def interval_coverage(runs=1000):
    rng = np.random.default_rng(0)
    fits = [fit_weibull(*watch(rng, 300, 3.5, 80)) for _ in range(runs)]
    shape = np.mean([fit.shape_interval[0] < 3.5 < fit.shape_interval[1] for fit in fits])
    scale = np.mean([fit.scale_interval[0] < 80 < fit.scale_interval[1] for fit in fits])
    return (
        f"90 % intervals of the Weibull fit that hold the truth, {runs:,} fleets of 300",
        f"shape {100 * shape:.1f} %, scale {100 * scale:.1f} %",
    )


def band_coverage(runs=1000):
    rng, prior, held = np.random.default_rng(0), Prior(30, 90), 0
    for _ in range(runs):
        shape = prior.shape * rng.lognormal(0, 1.5 * prior.doubt)
        median = life_quantile(0.5, prior.shape, prior.scale) * rng.lognormal(0, prior.doubt)
        scale = median / np.log(2) ** (1 / shape)
        draws = posterior(prior, Lifetimes.of(*watch(rng, 30, shape, scale)))
        _, low, high = draws.failure_chance(np.array([40.0]), 10)
        held += low[0] <= failure_chance(40, 10, shape, scale) <= high[0]
    return (
        f"90 % credible bands of a 10-year chance that hold the truth, {runs:,} fleets of 30",
        f"{100 * held / runs:.1f} %",
    )


def thermal_agreement(cooling, paper):
    record = thermal_peer.load_record(days=365)
    hot_spot, days = thermal_peer.ours(record, cooling, paper)
    peer_hot_spot, peer_days = thermal_peer.peer(record, cooling, paper)
    return (
        f"A year at 15 minutes against transformer-thermal-model, {cooling}, {paper} paper",
        f"hot spot within {np.abs(hot_spot - peer_hot_spot).max():.0e} K; "
        f"{days:.3f} against {peer_days:.3f} days of life",
    )


def random_fleet(n, seed):
    rng = np.random.default_rng(seed)
    size = rng.uniform(0.6, 1.4, n)
    return outcomes.Units(
        age=rng.integers(0, 70, n),
        condition_rate=rng.choice([0, 0.005, 0.03, 0.2], n, p=[0.6, 0.2, 0.15, 0.05]),
        failure_cost=800.0 * rng.integers(2, 11, n) * size,
        treatment_cost=np.outer([300, 1500], size),
        refurbishable=rng.random(n) > 0.15,
    )


def best_saving(units, model, budget):
    """An upper bound, tight to 0.5 %, on what any plan saves: by integer programming."""
    from scipy.optimize import LinearConstraint, milp

    n, years = len(units.age), model.horizon
    untreated = outcomes.hazards(units, model)
    saving = np.zeros((years, 2, n))
    for year, treatment in np.ndindex(years, 2):
        before = outcomes.expected_failures(untreated[:, year:], model)
        after = outcomes.expected_failures(outcomes.hazards(units, model, treatment, year), model)
        gain = (before - after) @ model.discount[year:] * units.failure_cost
        price = units.treatment_cost[treatment] * model.discount[year]
        saving[year, treatment] = outcomes.survival(untreated)[:, year] * (gain - price)
    saving[:, outcomes.REFURBISH] *= units.refurbishable
    once = LinearConstraint(np.tile(np.eye(n), 2 * years), ub=1)
    yearly = LinearConstraint(np.kron(np.eye(years), units.treatment_cost.ravel()), ub=budget)
    options = {"mip_rel_gap": 0.005}
    best = milp(-saving.ravel(), integrality=1, constraints=[once, yearly], options=options)
    return -best.mip_dual_bound


def plan_quality(budget, runs=30):
    model = outcomes.Model(np.diff((np.arange(200) / 60) ** 3), 10, 0.7, 0.05)
    shares = [
        make_plan(fleet, model, budget, np.zeros(60, bool)).saving.sum()
        / best_saving(fleet, model, budget)
        for fleet in (random_fleet(60, seed) for seed in range(runs))
    ]
    return (
        f"Plan's saving as a share of the optimum, {runs} fleets of 60, "
        f"a budget of {budget / 1500:g} × the mean replacement a year",
        f"mean {100 * np.mean(shares):.1f} %, worst {100 * min(shares):.1f} %",
    )


def main():
    print("| Check | Result |\n|---|---|")
    rows = [interval_coverage(), band_coverage()]
    rows += [thermal_agreement("ONAN", "plain"), thermal_agreement("ONAF", "upgraded")]
    for check, result in [*rows, plan_quality(1500), plan_quality(4500)]:
        print(f"| {check} | {result} |")


if __name__ == "__main__":
    main()
