"""highz-plot: every figure that the result files have data for."""

from __future__ import annotations

import io
import sys
from collections.abc import Sequence

from highz import command, sheets
from highz.papers import PAPERS
from highz.reader import Results


def main(argv: Sequence[str] | None = None) -> int:
    parser = command.parser("highz-plot", "Draw every figure that the result files have data for.")
    parser.add_argument("--format", choices=["png", "pdf", "svg"], type=str.lower, default="png", help="default: png")
    sheets.add_option(parser, "draw the sheet of this system, and no figures of the papers")
    arguments = parser.parse_args(argv)
    papers = [sheets.section(arguments.system)] if arguments.system else PAPERS

    def draw(results: Results) -> None:
        drawn = 0
        for plot in (plot for paper in papers for plot in paper.figures(results)):
            image = io.BytesIO()
            plot.figure.savefig(image, format=arguments.format)
            command.write(arguments.output / f"{plot.name}.{arguments.format}", image.getvalue())
            drawn += 1
        if not arguments.system and (hint := sheets.hint(results)):
            print(f"highz-plot: {hint}", file=sys.stderr)
        elif not drawn:
            print("highz-plot: these files hold no data for any figure", file=sys.stderr)

    return command.run(parser.prog, arguments.files, arguments.output, draw)


if __name__ == "__main__":
    sys.exit(main())
