"""The Python API. Each function has a private module, which imports `harness` only when called."""

__all__: list[str] = []
