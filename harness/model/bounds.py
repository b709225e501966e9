"""Ceilings on ν at infinite degree, each with its source."""

import math

# No algorithm passes the Parisi value of the q-spin model. q=2 is from arXiv:2110.14206. The others
# are two-step replica-symmetry-breaking estimates (the notebook of arXiv:2109.10833, over √2),
# which run a few 1e-4 high.
PARISI_VALUES = {2: 0.763166, 3: 0.8135, 4: 0.8255, 5: 0.8296, 6: 0.8313}
# The first-moment bound, which holds for every q and is the limit of the above.
RANDOM_ENERGY_BOUND = math.sqrt(math.log(2))
