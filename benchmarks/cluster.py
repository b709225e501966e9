"""Two threads against two one-thread Dask workers on this machine."""

import argparse
import time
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
    nu, on_threads = _timed(p)
    addresses = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **addresses) as cluster,
        Client(cluster) as client,
    ):
        remote_nu, on_workers = _timed(p, client=client)
    print(
        f"p={p}: threads {on_threads:.2f} s, workers {on_workers:.2f} s, "
        f"ratio {on_workers / on_threads:.2f}, same bits: {nu == remote_nu}"
    )


if __name__ == "__main__":
    main()
