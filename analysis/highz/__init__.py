"""Reader, figures and report for the result files of highz."""

from highz.reader import Array, Build, Group, ResultError, Results

__all__ = ["Array", "Build", "Group", "ResultError", "Results"]
