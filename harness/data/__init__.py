"""Published tables that ship with the tool, each with its source."""

from pathlib import Path

PAPER_PATH = Path(__file__).with_name("paper.json")
