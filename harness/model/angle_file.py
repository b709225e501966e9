"""The name and version of the file of optimised angles, for those who write it and read it."""

ANGLES_FORMAT = "qaoa-audit-angles"
ANGLES_VERSION = 1
