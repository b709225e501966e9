"""Write stored/RELEASE/ with that release's own code, from the inputs that are already there.

git archive RELEASE | tar -x -C SOURCE
python -m tests.release.recording RELEASE SOURCE
"""

import argparse
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.release import interface
from tests.release.calls import CALLS, STORED, WRITERS

_FILLS_THE_STORE = "optimize --p 2 --q 3"


def record(release, source, scratch):
    folder = STORED / release
    work = shutil.copytree(
        folder, scratch / "work", ignore=shutil.ignore_patterns("*.json", "store")
    )

    def python(*arguments, status=0, store=None):
        """Each call has a new store, as each test has."""
        store = store or tempfile.mkdtemp(dir=scratch)
        settings = os.environ | {"PYTHONPATH": str(source), "QAOA_AUDIT_STORE": str(store)}
        done = subprocess.run(
            [sys.executable, *arguments], cwd=work, env=settings, capture_output=True, text=True
        )
        if done.returncode != status:
            sys.exit(f"{shlex.join(arguments)} gave status {done.returncode}\n{done.stderr}")
        return done.stdout

    def command(arguments, **options):
        return python("-m", "harness", *shlex.split(arguments), **options)

    for package in interface.PACKAGES:
        found = python("-c", f"import {package}; print({package}.__file__)").strip()
        if not Path(found).is_relative_to(source):
            sys.exit(f"{package} comes from {found}, and not from {source}")
    texts = {"names.json": python(interface.__file__)}
    commands = re.findall(r"^  (\w+)", command("--help").partition("Commands:")[2], re.M)
    flags = {name: interface.flags(command(f"{name} --help")) for name in commands}
    lines = [f"  {json.dumps(name)}: {json.dumps(listed)}" for name, listed in flags.items()]
    texts["flags.json"] = "{\n" + ",\n".join(lines) + "\n}\n"
    for name, arguments in WRITERS.items():
        command(arguments)
        texts[name] = (work / name).read_text(encoding="utf-8")
    for name, (status, arguments) in CALLS[release].items():
        texts[f"{name}.json"] = command(f"{arguments} --json", status=status)
    for name, text in texts.items():
        (folder / name).write_text(text.replace(f"{work}{os.sep}", ""), encoding="utf-8")
    shutil.rmtree(folder / "store", ignore_errors=True)
    for arguments in _FILLS_THE_STORE, "audit values.md --max-p 2":
        command(arguments, store=folder / "store")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m tests.release.recording")
    parser.add_argument("release", choices=list(CALLS)[1:], help="the first had no atlas")
    parser.add_argument("source", type=Path)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        record(given.release, given.source.resolve(), Path(temporary).resolve())
