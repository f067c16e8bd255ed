"""Fits softmax to 50,000 MNIST rows with scikit-learn's L-BFGS, and scores it on the test set.

Takes the folder of IDX files and the iterations. With a third argument, it fails unless the
objective is within 1e-6 of the optimum.
"""

import gzip
import os
import sys
import warnings

# Three pools of threads would spin against each other. These settings were the fastest tried.
os.environ.update(
    OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS=str(os.cpu_count()), OPENBLAS_THREAD_TIMEOUT="4"
)

import numpy as np
from sklearn.linear_model import LogisticRegression

ROWS, MU, OPTIMUM, GAP = 50_000, 1e-3, 0.3477906777298, 1e-6
folder, iterations = sys.argv[1], int(sys.argv[2])


def read(name, rows):
    with gzip.open(f"{folder}/{name}-images-idx3-ubyte.gz") as file:
        images = np.frombuffer(file.read(16 + 784 * rows), np.uint8, offset=16)
    with gzip.open(f"{folder}/{name}-labels-idx1-ubyte.gz") as file:
        labels = np.frombuffer(file.read(8 + rows), np.uint8, offset=8)
    return images.reshape(rows, 784) / np.float32(255), labels


warnings.simplefilter("ignore")
x, y = read("train", ROWS)
model = LogisticRegression(C=1 / (MU * ROWS), fit_intercept=False, tol=0, max_iter=iterations)
print(model.fit(x, y).score(*read("t10k", 10_000)))
if len(sys.argv) > 3:
    weights = model.coef_.astype(np.float64)
    margins = x.astype(np.float64) @ weights.T
    losses = np.logaddexp.reduce(margins, axis=1) - margins[np.arange(ROWS), y]
    gap = losses.mean() + MU / 2 * (weights**2).sum() - OPTIMUM
    if not abs(gap) <= GAP:
        sys.exit(f"{iterations} iterations leave a gap of {gap:.2e}")
