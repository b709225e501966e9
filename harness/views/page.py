"""The frame of a self-contained HTML page, and plots to embed in it."""

import base64
import io
from collections.abc import Sequence
from dataclasses import dataclass

from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib import rc_context
from matplotlib.figure import Figure

from harness.views.escaping import visible


@dataclass(frozen=True)
class Plot:
    """A drawn figure with its caption."""

    svg: bytes
    caption: str

    @property
    def source(self) -> str:
        """An address that holds the image itself."""
        return "data:image/svg+xml;base64," + base64.b64encode(self.svg).decode()


def new_figure() -> Figure:
    """Sized so that its text stays legible at the width of a phone."""
    return Figure(figsize=(4.6, 3.5), layout="constrained")


def embedded(figure: Figure, caption: str) -> Plot:
    """The same figure always gives the same bytes."""
    stream = io.BytesIO()
    with rc_context({"svg.hashsalt": "qaoa-audit", "svg.fonttype": "path"}):
        figure.savefig(stream, format="svg", metadata={"Date": None, "Creator": None})
    return Plot(stream.getvalue(), caption)


def render_page(
    template: str, *, title: str, provenance: Sequence[tuple[str, str]], **context: object
) -> str:
    """Fill a file of templates/, which extends "page.html". Everything is escaped."""
    environment = Environment(
        loader=PackageLoader("harness.views"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["visible"] = visible
    return environment.get_template(template).render(title=title, provenance=provenance, **context)
