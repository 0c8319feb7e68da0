"""A seeded Monte Carlo of moment-curvature, with the scatter of both the concrete and the model.

python monte_carlo.py [COUNT] [dask]
"""

import sys
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np

import osconfine as oc


def study(count: int, executor=None) -> None:
    warnings.simplefilter("ignore", oc.RangeWarning)  # the weakest draws fall under Berradia's range
    nominal = oc.read_column(Path(__file__).with_name("column.toml"))
    cases = []
    for seed, strength in enumerate(np.random.default_rng(1).lognormal(np.log(30), 0.12, count)):
        column = replace(nominal, concrete=oc.Concrete(strength=strength))
        (curve,) = oc.curve(column, "berradia2017").sample(1, seed=seed)
        cases.append({"column": column, "model": curve})

    outcomes = oc.run_batch(oc.moment_curvature, cases, axial_load=500e3, executor=executor)

    done = [outcome.value for outcome in outcomes if outcome.ok]
    print(f"{len(done)} of {count} analyses finished; 5 %, 50 % and 95 % fractiles:")
    print("moment, kN m:  ", np.percentile([r.moment.max() / 1e6 for r in done], [5, 50, 95]).round(1))
    print("curvature, 1/m:", np.percentile([r.curvature[-1] * 1e3 for r in done], [5, 50, 95]).round(3))


if __name__ == "__main__":
    size = int(sys.argv[1]) if len(sys.argv) > 1 else 100
    if "dask" in sys.argv:
        from dask.distributed import Client

        with Client(n_workers=2, dashboard_address=None) as client:  # or Client("your scheduler's address")
            study(size, client.get_executor(pure=False))
    else:
        study(size)
