"""What the command and the Python API share: settings as people give them, a call, and saving."""
