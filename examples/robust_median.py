"""A robust median with depth contours: outliers drag the mean away, but hardly the Tukey median.

Usage: python robust_median.py [OUTPUT_FOLDER]
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import standoff

output = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
random = np.random.default_rng(1)
clean = random.multivariate_normal([0, 0], [[2, 1], [1, 1]], 450)
sample = np.vstack([clean, random.normal([9, -6], 0.7, (50, 2))])

median = standoff.tukey_median(sample)
mean = sample.mean(axis=0)
print(median)
print(f"The outliers move the mean {np.hypot(*mean):.2f} from the true centre,", end=" ")
print(f"and the median {np.hypot(median.x, median.y):.2f}.")
print(f"The mean's depth is {standoff.tukey_depth(sample, mean, share=True)[0]:.1%}.")

print(f"A bagplot finds {len(standoff.bagplot(sample).outliers)} outliers; 50 were planted.")

ax = standoff.tukey_contours(sample, share=[0.12, 0.2, 0.3]).plot(legend=False)
ax.scatter(*mean, marker="X", color="black", label="Mean", zorder=5)
ax.legend()
plt.savefig(output / "median.png", bbox_inches="tight")
