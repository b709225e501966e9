"""How far the atlas's angles beat a row's. It is a remark, and no verdict rests on it."""

from harness.audit.judge import ERROR_MARGIN
from harness.audit.rows import ReadRow
from harness.compute.atlas import Atlas

_LEAST_GAIN = 1e-8  # in ν: two searches that both converged differ by less


def gain_of_ours(row: ReadRow, atlas: Atlas) -> float | None:
    """In the table's quantity. None unless it is clear of both errors and shows in its digits."""
    ours = atlas.row(row.claim.p, row.problem)
    if not (ours and row.claim.gamma and row.value.result):
        return None
    theirs = row.value.result.value
    gain = ours.value.nu - theirs.nu
    unseen = row.sample.precision.unit / 2 / row.slope if row.claim.value else 0.0
    if gain <= max(_LEAST_GAIN, unseen) + ERROR_MARGIN * (ours.value.error + theirs.error):
        return None
    return gain * row.slope
