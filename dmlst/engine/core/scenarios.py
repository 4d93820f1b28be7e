"""What a plan must do, where that is more than to span one tree."""

from collections.abc import Sequence
from typing import NamedTuple


class Scenarios(NamedTuple):
    """The fields are those of a `Task`. With no root, gateway or sender, the root is free."""

    targets: Sequence[int]
    forbidden: Sequence[int]
    root: int | None
    gateways: Sequence[int]
    senders: Sequence[int]
    hops: int | None
    survive: bool

    @property
    def holders(self) -> Sequence[int]:
        """Those that hold the message at first, and pass it on only as relays."""
        return self.gateways if self.root is None else [self.root]

    @property
    def has_free_root(self) -> bool:
        return not (self.holders or self.senders)

    @property
    def are_many(self) -> bool:
        return self.survive or len(self.senders) > 1
