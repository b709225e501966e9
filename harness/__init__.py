"""Everything that judges. Its public face is the `qaoa-audit` command."""

__version__ = "0.1.0"

__all__ = ["__version__"]
