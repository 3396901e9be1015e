"""The parts of a report, and writing them out as one page and as files beside it."""

import base64
import io
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import polars as pl
from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.figure import Figure

from bridge.report.fonts import lending_fonts
from bridge.study.runs.files import csv_text, write_atomically

MOST_ROWS = 200
MEDIA_TYPES = {"svg": "image/svg+xml", "pdf": "application/pdf", "csv": "text/csv;charset=utf-8"}


@dataclass
class Block:
    kind: str
    caption: str = ""
    name: str = ""
    files: dict[str, bytes] = field(default_factory=dict)
    """What it exports, by file extension."""
    content: Any = None
    folded: bool = False

    def address(self, extension: str) -> str:
        data = base64.b64encode(self.files[extension]).decode()
        return f"data:{MEDIA_TYPES[extension]};base64,{data}"


@dataclass
class Section:
    title: str
    blocks: list[Block]


@dataclass
class Page:
    kind: str
    title: str
    facts: list[str]
    sections: list[Section]
    versions: dict[str, Any]
    description: str = ""
    findings: list[tuple[str, str, str]] = field(default_factory=list)
    """What each is about, its sentence, and the detail."""
    tiles: list[tuple[str, str, str]] = field(default_factory=list)
    """Name, value and unit."""
    caveats: list[str] = field(default_factory=list)
    answer: Block | None = None
    """A table that stands at the top."""

    def add_finding(self, subject: str, words: str) -> None:
        first, stop, rest = words.partition(". ")
        self.findings.append((subject, first + stop.strip(), rest))


def text(words: str) -> Block:
    return Block("text", words)


def code(caption: str, lines: str) -> Block:
    return Block("code", caption, content=lines)


def chart(name: str, figure: Figure, caption: str) -> Block:
    svg, pdf = io.BytesIO(), io.BytesIO()
    figure.savefig(svg, format="svg", metadata={"Date": None})
    figure.set_layout_engine("none")  # Laid out once, for both formats.
    with lending_fonts(figure) as lacking:
        figure.savefig(pdf, format="pdf", metadata={"CreationDate": None})
    if lacking:
        caption += (
            f" The PDF has boxes for {lacking[:10]}: install a font that has them, such as Noto "
            "Sans CJK, and write the report again."
        )
    return Block("chart", caption, f"figure-{name}", {"svg": svg.getvalue(), "pdf": pdf.getvalue()})


def table(
    name: str, caption: str, shown: list[dict[str, str]], data: pl.DataFrame, folded: bool = False
) -> Block:
    """`shown` is rounded for reading, and `data` is what the CSV holds."""
    if len(shown) > MOST_ROWS:
        caption += f" These are the first {MOST_ROWS} rows; the CSV has all."
    header = list(dict.fromkeys(column for row in shown for column in row))
    rows = [[row.get(column, "") for column in header] for row in shown[:MOST_ROWS]]
    numeric = [all(map(_reads_as_number, column)) for column in zip(*rows, strict=True)]
    content = {"header": header, "rows": rows, "numeric": numeric}
    return Block(
        "table", caption, f"table-{name}", {"csv": csv_text(data).encode()}, content, folded
    )


def _reads_as_number(cell: str) -> bool:
    return len(cell) < 30 and cell[:1] in "0123456789+−–"


def write_page(page: Page, folder: Path) -> Path:
    templates = Environment(
        loader=PackageLoader("bridge.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    html = templates.get_template("page.html").render(page=page)
    blocks = [block for section in page.sections for block in section.blocks]
    exports = {
        folder / "report" / f"{block.name}.{extension}": content
        for block in filter(None, [page.answer, *blocks])
        for extension, content in block.files.items()
    }
    (folder / "report").mkdir(exist_ok=True)
    for path, content in exports.items():
        write_atomically(path, content)
    for pattern in ("figure-*.svg", "figure-*.pdf", "table-*.csv"):
        for stale in set((folder / "report").glob(pattern)) - set(exports):
            stale.unlink(missing_ok=True)
    write_atomically(folder / "report.html", html)
    return folder / "report.html"
