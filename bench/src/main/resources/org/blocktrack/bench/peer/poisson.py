"""Fits Poisson regression with glum whenever a line asks for it. WarmSolver describes the lines.

Takes the folder of the rows and mu. Every row has one level of each factor, and then the intercept.
"""

import sys
import warnings

import numpy as np
import pandas as pd
import tabmat
from glum import GeneralizedLinearRegressor

warnings.simplefilter("ignore")
folder, mu = sys.argv[1], float(sys.argv[2])
labels = np.fromfile(f"{folder}/labels")
levels = np.fromfile(f"{folder}/columns", np.int32).reshape(len(labels), -1)[:, :-1]

# This is glum's fastest form of one-hot columns, and making it is not timed.
rows = tabmat.from_pandas(pd.DataFrame({k: pd.Categorical(v) for k, v in enumerate(levels.T)}))
for line in sys.stdin:
    solver, tolerance = line.split()
    model = GeneralizedLinearRegressor(
        family="poisson", alpha=mu, l1_ratio=0, solver=solver, gradient_tol=float(tolerance)
    ).fit(rows, labels)
    np.append(model.coef_, model.intercept_).tofile(f"{folder}/weights")
    print(flush=True)
