"""Small PDFs written by hand, in the standard fonts: quick to make, and easy to spoil."""

import re
import zlib
from itertools import groupby

from pdfminer.fontmetrics import FONT_METRICS

SIZE = 10
_GREEK = {"γ": "g", "β": "b", "ν": "n", "π": "p"}
_FONTS = {"plain": "Helvetica", "bold": "Helvetica-Bold", "greek": "Symbol"}


def width(words, size=SIZE, font="plain"):
    faces = [FONT_METRICS[_FONTS["greek" if c in _GREEK else font]][1] for c in words]
    return sum(face.get(c, 500) for face, c in zip(faces, words, strict=True)) * size / 1000


def text(x, y, words, size=SIZE, font="plain"):
    """With its baseline at y from the top of the page."""
    shown = ""
    for greek, run in groupby(words, key=_GREEK.__contains__):
        letters = re.sub(r"[()]", r"\\\g<0>", "".join(_GREEK.get(c, c) for c in run))
        shown += f"/{'greek' if greek else font} {size} Tf ({letters}) Tj "
    return f"BT {x:.2f} {800 - y:.2f} Td {shown}ET\n"


def rule(x0, y0, x1, y1):
    return f"{x0:.2f} {800 - y0:.2f} m {x1:.2f} {800 - y1:.2f} l S\n"


def picture(x, y, wide, high):
    return f"q {wide} 0 0 {high} {x} {800 - y - high} cm /picture Do Q\n"


def table(rows, *, x=60, y=100, pitch=14, gap=12, align="l", head_align=None, ruled=False):
    """`align` is l, c or r, for all the columns or for each."""
    widths = [max(width(cell) for cell in column) for column in zip(*rows, strict=True)]
    edges = [x + sum(widths[:n]) + gap * n for n in range(len(widths) + 1)]
    drawn = ""
    for number, row in enumerate(rows):
        aligns = ((head_align if number == 0 else None) or align) * len(row)
        for cell, left, room, side in zip(row, edges, widths, aligns, strict=False):
            drawn += text(
                left + "lcr".index(side) * (room - width(cell)) / 2, y + pitch * number, cell
            )
    top, bottom = y - pitch / 2 - 3, y + pitch * (len(rows) - 0.5) - 3
    if ruled:
        for number in range(len(rows) + 1):
            level = top + pitch * number
            drawn += rule(x - gap / 2, level, edges[-1] - gap / 2, level)
        drawn += "".join(rule(edge - gap / 2, top, edge - gap / 2, bottom) for edge in edges)
    return drawn


def pdf(*pages, compressed=False, page_keys="", trailer_keys=""):
    fonts = "".join(
        f"/{key}<</Type/Font/Subtype/Type1/BaseFont/{name}>>" for key, name in _FONTS.items()
    )
    kids = " ".join(f"{5 + 2 * number} 0 R" for number in range(len(pages)))
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>".encode(),
        f"<</Font<<{fonts}>>/XObject<</picture 4 0 R>>>>".encode(),
        _stream(
            b"\x80", "/Subtype/Image/Width 1/Height 1/ColorSpace/DeviceGray/BitsPerComponent 8"
        ),
    ]
    for page in pages:
        keys = f"/MediaBox[0 0 600 800]/Resources 3 0 R/Contents {len(objects) + 2} 0 R{page_keys}"
        objects.append(f"<</Type/Page/Parent 2 0 R{keys}>>".encode())
        drawn = page.encode()
        objects.append(
            _stream(zlib.compress(drawn), "/Filter/FlateDecode") if compressed else _stream(drawn)
        )
    content, places = b"%PDF-1.4\n", ""
    for number, body in enumerate(objects, start=1):
        places += f"{len(content):010} 00000 n \n"
        content += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    count = len(objects) + 1
    index = f"xref\n0 {count}\n0000000000 65535 f \n{places}"
    trailer = (
        f"trailer\n<</Size {count}/Root 1 0 R{trailer_keys}>>\nstartxref\n{len(content)}\n%%EOF\n"
    )
    return content + (index + trailer).encode()


def _stream(content, keys=""):
    return b"<<%s/Length %d>>\nstream\n%s\nendstream" % (keys.encode(), len(content), content)
