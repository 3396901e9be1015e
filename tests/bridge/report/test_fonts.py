from pathlib import Path

import matplotlib
from matplotlib import font_manager

from bridge.report.page import chart
from bridge.report.style import panels, styled

HIRAGANA = Path(matplotlib.get_data_path(), "fonts/ttf/STIXGeneral.ttf")  # it has の, and no 道


def test_a_pdf_borrows_a_font_and_names_what_none_has(monkeypatch):
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: [str(HIRAGANA)])
    charts = []
    for title in ("Straße", "の", "の道"):
        with styled():
            figure, (ax,) = panels(1, 1, 1)
            ax.set(title=title, xticks=[], yticks=[])
            charts.append(chart("a", figure, "A title."))
    assert [b"STIXGeneral" in block.files["pdf"] for block in charts] == [False, True, True]
    assert [block.caption for block in charts[:2]] == ["A title."] * 2
    assert "The PDF has boxes for 道: install a font" in charts[2].caption
