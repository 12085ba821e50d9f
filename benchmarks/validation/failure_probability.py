"""The classifiers and the failure probability on the public fault cases."""

from pathlib import Path

import numpy as np

from analytics.fleet.evidence.failure_probability import comparison
from analytics.fleet.evidence.failure_probability.model import default_counts
from analytics.fleet.intake.importing import read_table
from analytics.methods import failure_probability as method
from analytics.methods.failure_probability import GASES, MODE_OF_FAULT, MODES
from benchmarks.validation.arguments import data_path


def main(path: Path) -> None:
    cases = read_table(path, "fault_cases")
    scores = comparison.scores(comparison.train(cases, lambda share: None))
    print("| Method | Right fault, % | Right family, % | No answer, % |\n|---|---|---|---|")
    for name, row in scores.iterrows():
        figures = " | ".join(f"{100 * row[key]:.1f}" for key in ("right", "family", "silent"))
        print(f"| {name}{' (cross-validated)' * row['trained']} | {figures} |")

    model = method.build_model(method.gas_limits(), default_counts())
    modes = model.mode_probabilities(cases[list(GASES)].to_numpy(float))
    overall = method.equipment_probability(modes)
    true = cases["fault"].map(MODE_OF_FAULT).map(list(MODES).index).to_numpy()
    # Where gas is plentiful several modes stand at 1; a tie is shared among them.
    highest = np.isclose(modes, modes.max(axis=1, keepdims=True))
    right = highest[np.arange(len(true)), true] / highest.sum(axis=1)
    print(f"\n| Default model on the {len(cases)} cases | % |\n|---|---|")
    print(f"| Overall probability above 0.9 | {100 * np.mean(overall > 0.9):.1f} |")
    print(f"| Overall probability below 0.5 | {100 * np.mean(overall < 0.5):.1f} |")
    print(f"| Highest mode is the fault's | {100 * right.mean():.1f} |")


if __name__ == "__main__":
    main(data_path("the fault cases compiled by Nanfak et al."))
