"""Two threads against two one-thread Dask workers on this machine."""

import argparse
import time
from statistics import median
from typing import Any

from distributed import Client, LocalCluster

import iterations
from benchmarks.measuring import ramp


def _timed(p: int, **settings: Any) -> tuple[float, float]:
    with iterations.execution(threads=2, **settings):
        iterations.nu(*ramp(19))  # loads the kernel wherever it will run
        start = time.perf_counter()
        return iterations.nu(*ramp(p)), time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--p", type=int, default=22)
    p = parser.parse_args().p
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        Client(cluster) as client,
    ):
        # In turn, so that a drift in the machine's speed falls on both.
        runs = [_timed(p, client=where) for _ in range(3) for where in (None, client)]
    on_threads, on_workers = (median(seconds for _, seconds in runs[i::2]) for i in (0, 1))
    print(
        f"p={p}: threads {on_threads:.2f} s, workers {on_workers:.2f} s, "
        f"ratio {on_workers / on_threads:.2f}, same bits: {len({nu for nu, _ in runs}) == 1}"
    )


if __name__ == "__main__":
    main()
