- id: qaoa-audit
  name: qaoa-audit
  description: Recompute the QAOA numbers that a claims file names
  entry: qaoa-audit audit
  args: [claims.toml]
  language: python
  pass_filenames: false
  always_run: true
