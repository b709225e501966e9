"""Rows for tables that tests write by hand, as (p, value, γ, β)."""

# Table 1 of arXiv:2110.14206, with the angles of its appendix.
SK = [
    (1, "0.3033", "0.5000", "0.3927"),
    (2, "0.4075", "0.3817 0.6655", "0.4960 0.2690"),
    (3, "0.4726", "0.3297 0.5688 0.6406", "0.5500 0.3675 0.2109"),
    (4, "0.5157", "0.2949 0.5144 0.5586 0.6429", "0.5710 0.4176 0.3028 0.1729"),
]
# The cut fractions of 3-regular graphs in the `cut` convention, of arXiv:2107.00677.
CUBIC = [
    (1, "0.6925", "0.6155", "0.3927"),
    (2, "0.7559", "0.4878 0.8978", "0.5549 0.2924"),
    (3, "0.7924", "0.4219 0.7984 0.9370", "0.6090 0.4596 0.2357"),
    (4, "0.8169", "0.4088 0.7806 0.9880 1.1565", "0.5996 0.4345 0.2969 0.1591"),
]


def lines(rows, pattern="{p},{v},{g},{b}", *, wrong=None, between=" ", scale=1.0):
    """A line for each row. The one of depth `wrong` claims 0.01 too much."""

    def angles(text):
        return between.join(f"{float(a) * scale:.4f}" for a in text.split())

    return "".join(
        pattern.format(p=p, v=f"{float(v) + 0.01 * (p == wrong):.4f}", g=angles(g), b=angles(b))
        + "\n"
        for p, v, g, b in rows
    )
