"""Exit statuses."""

from enum import IntEnum


class ExitStatus(IntEnum):
    ANSWERED = 0
    NEGATIVE = 1  # no such tree, a certificate rejected, or methods that disagree
    BAD_INPUT = 2
    STOPPED = 3
