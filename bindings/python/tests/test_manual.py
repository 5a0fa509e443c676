"""The Python programs of the README and the manual, which check their own results."""

import pathlib
import re

import pytest

ROOT = pathlib.Path(__file__).parents[3]


def programs():
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        text = page.read_text(encoding="utf-8")
        for block in re.finditer(r"^```python *\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
            line = text.count("\n", 0, block.start(1))
            # The blank lines make a traceback point into the page.
            yield pytest.param(page, "\n" * line + block[1], id=f"{page.name}:{line}")


@pytest.mark.parametrize(("page", "source"), list(programs()))
def test_program(page, source):
    assert "assert " in source
    exec(compile(source, page, "exec"), {"__name__": "__main__"})
