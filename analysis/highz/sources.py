"""What the report says about its result files: which builds made them, and which tasks failed."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape

from highz.reader import Group, Results

_MOST_LISTED = 10


def _failures(root: Group) -> list[str]:
    if "tasks/status" not in root:
        return []
    tasks = zip(*(root.texts(f"tasks/{name}") for name in ("path", "status", "message")), strict=True)
    return [f"{path}: {message}" for path, status, message in tasks if status == "failed"]


def _notice(text: str, items: list[str]) -> str:
    more = [f"and {len(items) - _MOST_LISTED} more"] if len(items) > _MOST_LISTED else []
    listed = "".join(f"<li>{escape(item)}</li>" for item in [*items[:_MOST_LISTED], *more])
    return f'<div class="notice"><p>{text}</p><ul>{listed}</ul></div>'


def notices(results: Results) -> Iterator[str]:
    """What a reader must know before trusting the page, as HTML."""
    if len(builds := results.builds()) > 1:
        yield _notice(
            "<b>These files mix builds of highz</b>, whose numbers may differ. To get all from one build, run the "
            "studies again with <code>--overwrite</code>.",
            [
                f"{build}: {count} task{'s' * (count > 1)}" if count else f"{build}: only collected the results"
                for build, count in builds.items()
            ],
        )
    if failures := [failure for root in results.roots for failure in _failures(root)]:
        yield _notice("<b>Some tasks failed</b>, and their systems are missing from this page.", failures)


def listing(results: Results) -> str:
    """Each file with the build that wrote it, and its study."""
    parts = ["<h2>Result files</h2>"]
    for path, root in zip(results.paths, results.roots, strict=True):
        facts = "".join(f", {key} {root.text(key)}" for key in ("version", "commit", "libxc") if key in root)
        study = root.text("study") if "study" in root else ""
        parts.append(f"<details><summary>{escape(path.name + facts)}</summary><pre>{escape(study)}</pre></details>")
    return "\n".join(parts)
