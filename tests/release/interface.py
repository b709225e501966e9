"""The public names of whichever release is imported. As a script, it prints them as JSON."""

import importlib
import inspect
import json
import re

PACKAGES = (
    *("harness", "iterations", "iterations.boson", "iterations.network"),
    *("qaoa_audit", "reference"),
)


def public_names():
    """For each package, its `__all__`, with the parameters of those that are functions."""
    modules = map(importlib.import_module, PACKAGES)
    return {
        module.__name__: {name: parameters(getattr(module, name, None)) for name in module.__all__}
        for module in modules
    }


def parameters(function):
    """Each parameter's kind, and whether a call must give it. None for all but functions."""
    if not inspect.isfunction(function):
        return None
    return {
        name: each.kind.name.lower() + (", required" if _required(each) else "")
        for name, each in inspect.signature(function).parameters.items()
    }


def flags(help_text):
    """The flags that a command's help lists, each also with each of its choices.

    >>> flags("  --for <cirq|qiskit>  As --p.\\n  --resume / --no-resume")
    ['--for', '--for cirq', '--for qiskit', '--no-resume', '--resume']
    """
    found = re.findall(r"(?:^  | / )(--[\w-]+)(?: [<\[]?([\w-]+(?:\|[\w-]+)+))?", help_text, re.M)
    choices = {f"{flag} {each}" for flag, listed in found for each in listed.split("|") if each}
    return sorted({flag for flag, _ in found} | choices)


def _required(parameter):
    variadic = parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    return parameter.default is parameter.empty and not variadic


if __name__ == "__main__":
    print(json.dumps(public_names(), indent=1))
