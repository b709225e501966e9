"""The kernels as compiled for the oldest x86-64 processors, which have neither AVX nor FMA."""

import json
import os
import platform
import re
import subprocess
import sys

import pytest

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="x86-64 only"),
]

BUILDS = {"native": {}, "generic": {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}}
ASSEMBLY = """
import iterations
from iterations.finite.blocks import sum_blocks
from iterations.infinite.tree import walk

for degree in None, 3:
    iterations.nu([0.5], [0.3], degree=degree)
print(*walk.inspect_asm().values(), *sum_blocks.inspect_asm().values())
"""


def python(build, *arguments, **variables):
    environment = os.environ | BUILDS[build] | variables
    run = subprocess.run([sys.executable, *arguments], env=environment, stdout=subprocess.PIPE)
    assert run.returncode == 0, run.stdout
    return run.stdout.decode()


def test_the_generic_build_has_no_avx_or_fma(tmp_path):
    assembly = python("generic", "-c", ASSEMBLY, QAOA_AUDIT_CACHE=str(tmp_path))
    assert re.search(r"\smulpd\s", assembly)
    assert not re.search(r"[yz]mm\d|\sv(mul|add|fn?m)", assembly)


@pytest.mark.parametrize(("recorder", "judged"), [("native", "generic"), ("generic", "native")])
def test_each_build_passes_verify_and_holds_the_baseline_of_the_other(recorder, judged, tmp_path):
    regress = ["-m", "harness", "regress", "--baseline", str(tmp_path / "baseline.json")]
    python(recorder, *regress, "--update")  # which records only a kernel that passes verify
    assert json.loads(python(judged, *regress, "--json"))["cases"]
