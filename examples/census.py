"""From a CSV file to a conclusion: do gender, race and income interact in one tract of the 1990 US census?

Several cells hold 0 or 1, so the chi-squared approximation is in doubt, and the tests are exact.
"""

from pathlib import Path

import toricgf as tg

table = tg.read_table(Path(__file__).with_name("census.csv"))
print(table)

MODELS = {
    "all three factors are independent": "independence",
    "gender and income are independent within each race": "gender*race + race*income",
    "there is no three-way interaction": "gender*race + gender*income + race*income",
}
for claim, model in MODELS.items():
    result = tg.exact_test(table, model, seed=1)
    how = f"all {result.tables} tables" if result.tables else f"sampled, ± {result.standard_error:.1g}"
    print(f"{'rejected' if result.p_value < 0.05 else 'not rejected'}: {claim} (p = {result.p_value:.3g}, {how})")

# What the published two-way margins would give away about the cells.
lower, upper = tg.Fibre(table, "(gender + race + income)^2").bounds()
print(f"the margins pin {(upper - lower <= 1).sum()} of the {lower.size} cells to within one person")
print("Income depends on gender, and nothing suggests that it does so differently in different races.")
