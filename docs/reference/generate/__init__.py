"""Writes the reference from the declarations. Run `python -m docs.reference.generate`."""

from pathlib import Path

from docs.reference.generate import command, procedures, python

FOLDER = Path(__file__).parents[1]

_NOTICE = "<!-- Written by `python -m docs.reference.generate`. Change the declarations, not this. -->"


def pages() -> dict[Path, str]:
    makers = {"procedures.md": procedures.page, "python.md": python.page, "command.md": command.page}
    return {
        FOLDER / name: "\n\n".join([_NOTICE, *filter(None, page())]) + "\n" for name, page in makers.items()
    }
