"""Accuracy of the Markov fit: simulated fleets with known matrices, and Yahaya et al.'s table."""

import itertools
from importlib.resources import files

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from analytics.methods.health.backtest import exponential, mape, straight_line
from analytics.methods.health.chain import PUBLISHED_STAY, health_curve
from analytics.methods.health.markov_fit import AgeMeans, fit_markov, most_probable_chain
from benchmarks.validation.health_fleets import DESIGNS, TRUTHS, observe, true_chain

FLEETS_PER_CELL = 20
FORECAST_YEARS = 15


def zone_by_zone(means: AgeMeans, years: int) -> np.ndarray:
    """The paper's estimator: least absolute error, one zone after another, started at 0.9."""
    stay = np.empty((0, 4))
    for start in range(0, int(means.age[-1]), 5):
        inside = (means.age > start) & (means.age <= start + 5)

        def error(row, stay=stay, inside=inside, start=start):
            curve = health_curve(np.vstack([stay, row]), start + 5)
            return np.abs(curve[means.age[inside]] - means.hi[inside]).sum()

        best = minimize(error, np.full(4, 0.9), method="SLSQP", bounds=[(0, 0.99)] * 4)
        stay = np.vstack([stay, best.x])
    return health_curve(stay, years)


RIVALS = {"Zone by zone": zone_by_zone, "Straight line": straight_line, "Exponential": exponential}


def simulated_fleets() -> pd.DataFrame:
    rows = []
    cells = itertools.product(enumerate(TRUTHS), enumerate(DESIGNS), range(FLEETS_PER_CELL))
    for (i, truth), (j, design), fleet in cells:
        rng = np.random.default_rng([2017, i, j, fleet])
        stay = true_chain(truth, rng)
        means = observe(stay, design, rng)
        last = int(means.age[-1])
        years = last + FORECAST_YEARS
        true, fit = health_curve(stay, years), fit_markov(means)
        low, high = fit.band(years)
        held = 100.0 * ((low <= true) & (true <= high))
        curves = {"Our fit": health_curve(fit.stay, years)}
        curves |= {name: rival(means, years) for name, rival in RIVALS.items()}
        rows.append(
            {
                "truth": truth,
                "design": design,
                "Band holds: all years": held[1:].mean(),
                "fitted": held[1 : last + 1].mean(),
                "forecast": held[last + 1 :].mean(),
            }
            | {name: mape(curve[last + 1 :], true[last + 1 :]) for name, curve in curves.items()}
        )
    fleets = pd.DataFrame(rows)
    parts = [fleets.groupby(by, sort=False).mean(numeric_only=True) for by in ("truth", "design")]
    overall = fleets.mean(numeric_only=True).to_frame(f"**All {len(fleets)} fleets**").T
    return pd.concat([*parts, overall]).rename_axis("Fleets")


def rolling_origin(means: AgeMeans) -> pd.DataFrame:
    """Error on all later ages, for each last training age."""
    rows = {}
    for last in (5, 8, 10, 12, 15, 18, 20):
        training = means.until(last)
        curves = {"Our fit": health_curve(most_probable_chain(training), 25)}
        curves |= {name: rival(training, 25) for name, rival in RIVALS.items()}
        rows[f"1–{last}"] = {
            name: mape(curve[last + 1 :], means.hi[last:]) for name, curve in curves.items()
        }
    table = pd.DataFrame(rows).T
    table.loc["**Mean**"] = table.mean()
    return table.rename_axis("Trained on ages")


def print_table(table: pd.DataFrame, decimals: int) -> None:
    print("|", " | ".join([table.index.name, *table.columns]), "|")
    print("|---" * (len(table.columns) + 1) + "|")
    for name, row in table.iterrows():
        print("|", " | ".join([name, *(f"{value:.{decimals}f}" for value in row)]), "|")
    print()


def main() -> None:
    case = pd.read_csv(files("analytics.records") / "demo/cases/health-by-age-yahaya.csv")
    means = AgeMeans(case.age.to_numpy(), case.hi.to_numpy(), case.samples.to_numpy(float))
    published = mape(health_curve(PUBLISHED_STAY, 25)[11:], means.hi[10:])
    print(f"Published matrices, ages 11–25: {published:.2f} %\n")
    print_table(rolling_origin(means), 2)
    print_table(simulated_fleets(), 1)


if __name__ == "__main__":
    main()
