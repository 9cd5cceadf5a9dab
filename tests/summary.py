"""Counts the tests that passed, failed and were skipped, from JUnit reports, and says why each was skipped."""

import sys
from collections import Counter
from xml.etree import ElementTree


def summary(reports):
    passed, failed, skipped = 0, [], Counter()
    for report in reports:
        try:
            cases = list(ElementTree.parse(report).iter("testcase"))
        except (OSError, ElementTree.ParseError):
            failed.append(f"the tests that should have written {report}")
            continue
        for case in cases:
            if case.find("failure") is not None or case.find("error") is not None:
                failed.append(case.get("name"))
            elif (skip := case.find("skipped")) is not None:
                skipped[skip.get("message")] += 1
            else:
                passed += 1
    lines = [f"failed: {name}" for name in failed]
    lines += [f"{count} skipped: {reason}" for reason, count in skipped.items()]
    return "\n".join([*lines, f"{passed} passed, {len(failed)} failed, {skipped.total()} skipped"])


if __name__ == "__main__":
    print(summary(sys.argv[1:]))
