"""Grids as a paper's source: a folder, and the same as .tar.gz and .zip."""

import io
import tarfile
import zipfile

from tests.generated.text_formats import latex_body, latex_document


def folder(rng, grids):
    """The tables are in a file of their own, and use a macro of the main file."""
    main = "\\newcommand{\\phase}{\\gamma}\nWe report our results.\n\\input{tables/results}\n"
    return {
        "main.tex": latex_document(main),
        "tables/results.tex": latex_body(rng, grids).replace(r"\gamma", r"\phase"),
        "README.txt": "Typeset main.tex with pdflatex.\n",
    }


def tar_gz(rng, grids):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        for name, text in folder(rng, grids).items():
            member = tarfile.TarInfo(name)
            member.size = len(text.encode())
            archive.addfile(member, io.BytesIO(text.encode()))
    return packed.getvalue()


def zipped(rng, grids):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in folder(rng, grids).items():
            archive.writestr(f"paper/{name}", text)
    return packed.getvalue()
