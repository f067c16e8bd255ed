"""Fits softmax at mu = 1/N to a LIBSVM file with scikit-learn.

Takes the file, the solver and its tolerance. Given the optimum too, it fails unless the objective is
within 1e-6 of that.
"""

import os
import sys
import warnings

# Threads only slow these sparse products down.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import numpy as np
from sklearn.datasets import load_svmlight_file
from sklearn.linear_model import LogisticRegression

warnings.simplefilter("ignore")
x, y = load_svmlight_file(sys.argv[1])
model = LogisticRegression(
    fit_intercept=False, solver=sys.argv[2], tol=float(sys.argv[3]), max_iter=10_000
).fit(x, y)
if len(sys.argv) > 4:
    margins = x @ model.coef_.T
    own = margins[np.arange(len(y)), np.searchsorted(model.classes_, y)]
    losses = np.logaddexp.reduce(margins, axis=1) - own
    gap = losses.mean() + (model.coef_**2).sum() / (2 * len(y)) - float(sys.argv[4])
    if not abs(gap) <= 1e-6:
        sys.exit(f"this leaves a gap of {gap:.2e}")
