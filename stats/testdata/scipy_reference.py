"""Writes scipy.json, the values that the tests expect: python3 scipy_reference.py > scipy.json"""
import json

import numpy as np
import scipy
from scipy import stats

rng = np.random.default_rng(1)
out = {"scipy": scipy.__version__, "wilson": [], "wilcoxon": [], "correlation": [], "friedman": [], "bootstrap": []}

for k, n, level in [(0, 10, 0.95), (7, 10, 0.95), (10, 10, 0.99), (485, 720, 0.9)]:
    low, high = stats.binomtest(k, n).proportion_ci(level, method="wilson")
    out["wilson"].append(dict(k=k, n=n, level=level, low=low, high=high))

# SciPy's exact p holds only without ties; ours is approximate only past 200 pairs.
untied = rng.permutation(np.arange(1, 26)) * rng.choice([-1, 1, 1], 25)
for x, y, method in [(untied, 0 * untied, "exact"), (rng.integers(0, 9, 300), rng.integers(1, 9, 300), "approx")]:
    p = stats.wilcoxon(x, y, correction=True, method=method).pvalue
    plus = stats.wilcoxon(x, y, alternative="greater", method=method).statistic
    out["wilcoxon"].append(dict(x=x.tolist(), y=y.tolist(), statistic=plus, p=p))

for n, values in [(12, 4), (40, 5), (60, 1000)]:
    x = rng.integers(0, values, n)
    y = x // 2 + rng.integers(0, values, n)
    rho, tau = stats.spearmanr(x, y), stats.kendalltau(x, y, method="asymptotic")
    out["correlation"].append(dict(x=x.tolist(), y=y.tolist(), rho=rho[0], rhoP=rho[1], tau=tau[0], tauP=tau[1]))

for blocks, methods, values in [(12, 3, 3), (20, 5, 6)]:
    table = rng.integers(0, values, (blocks, methods)) + np.arange(methods) // 2
    r = stats.friedmanchisquare(*table.T)
    out["friedman"].append(dict(table=table.tolist(), statistic=r.statistic, p=r.pvalue))

x, y = np.round(rng.lognormal(0, 1, 30), 3), np.round(rng.lognormal(0, 1, 30), 3)
ratio = lambda a, b, axis: a.mean(axis) / b.mean(axis)
for kind, data, statistic in [("one", (x,), np.mean), ("paired", (x, x + y), ratio), ("unpaired", (x, y), ratio)]:
    low, high = stats.bootstrap(data, statistic, paired=kind == "paired", n_resamples=400000, random_state=rng).confidence_interval
    out["bootstrap"].append(dict(kind=kind, x=x.tolist(), y=data[-1].tolist(), low=low, high=high))

print(json.dumps(out))
