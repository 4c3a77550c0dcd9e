"""Charts, drawings and the logo, in the form that each format takes."""

import io
import re
from functools import lru_cache

from tablegen.publish.booklet.logo import Logo
from tablegen.publish.document import Drawing, Figure, Form, flat
from tablegen.publish.drawings.curves import draw_curves
from tablegen.publish.renderers.typesetting import typeset
from tablegen.reading.formats.pdf import PDFIUM
from tablegen.tables.definition import Language


def picture(block: Figure | Drawing, language: Language, form: Form) -> bytes:
    return (block if isinstance(block, Drawing) else _drawn(block, language)).draw(form)


@lru_cache(maxsize=64)
def _drawn(figure: Figure, language: Language) -> Drawing:
    return draw_curves(figure, language).drawing(figure.name, flat(figure.caption))


def inline_svg(block: Figure | Drawing, language: Language, prefix: str) -> str:
    """With identifiers of its own, so that several can stand in one page."""
    svg = " ".join(picture(block, language, "svg").decode().split())
    svg = re.sub(' xmlns="[^"]*"', "", svg, count=1)
    return svg.replace(' id="', f' id="{prefix}-').replace('href="#', f'href="#{prefix}-')


def logo_pdf(logo: Logo) -> bytes:
    """One page of the size at which it is printed. Typst draws an SVG and runs nothing of it."""
    source = f"""
        #set document(date: none)
        #set page(width: auto, height: auto, margin: 0pt, fill: none)
        #context {{
          let size = measure(image("logo{logo.suffix}"))
          image("logo{logo.suffix}", width: calc.min(64mm, 22mm * (size.width / size.height)))
        }}"""
    return typeset(source, {f"logo{logo.suffix}": logo.data}, "cannot draw the logo")


def as_png(pdf: bytes, dpi: int) -> tuple[bytes, float]:
    """A PDF's first page, and its height in points."""
    import pypdfium2

    with PDFIUM:
        document = pypdfium2.PdfDocument(pdf)
        page = document[0]
        height, image = page.get_height(), page.render(dpi / 72).to_pil()
        document.close()
    image.save(buffer := io.BytesIO(), "PNG", dpi=(dpi, dpi), compress_level=1)
    return buffer.getvalue(), height
