"""Published tables that ship with the tool, each with its source."""
