"""Speed and memory, as ratios within one run. Run them on an otherwise idle machine."""
