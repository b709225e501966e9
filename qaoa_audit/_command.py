"""The entry point of the `qaoa-audit` command."""

from qaoa_audit._packages import our_packages, put_projects_last


def main() -> None:
    put_projects_last()
    with our_packages(light=True):
        from harness.cli.main import main as run

        run()
