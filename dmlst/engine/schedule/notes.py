"""What is known of each part, as plain data from which a later run or another machine goes on.

A part's *page* has a section for each object that works on it, and in that the object's values. The
names of sections and their keys are the checkpoint's format: one that changes starts afresh.
"""

from copy import copy
from typing import Any
from weakref import ReferenceType, WeakValueDictionary, ref

from dmlst.engine.core.state import State
from dmlst.engine.schedule.states import fingerprint
from dmlst.engine.search.snapshot import Snapshot

Page = dict[str, dict[str, Any]]

BLACKBOARD = "standing"  # the only section that a finished part needs


class Notes:
    """One part's page. A section whose owner is not there stays as it was."""

    def __init__(self, top: State, page: Page) -> None:
        self.top = top
        self.turn_to(page)

    def turn_to(self, page: Page) -> None:
        """Lets go of the owners. The next ones begin from this page."""
        self._page = dict(page)
        self._owners: dict[str, tuple[ReferenceType[Any], dict[str, str]]] = {}

    def keep(self, section: str, owner: object, **attributes: str) -> None:
        """Sets each key's attribute to what the page holds, and from now on notes its value."""
        for key, value in self._page.get(section, {}).items():
            if key in attributes:
                is_lp = _is_lp(value)
                setattr(
                    owner,
                    attributes[key],
                    Snapshot.from_bytes(value["lp"]) if is_lp else copy(value),
                )
        self._owners[section] = ref(owner), attributes  # a cycle would keep the LPs in memory

    def page(self) -> Page:
        """The part must be at rest, or stopped."""
        board = self._owner(BLACKBOARD)
        is_finished = board is not None and board.lower >= board.upper
        sections = [BLACKBOARD] if is_finished else {**self._page, **self._owners}
        self._page = {section: self._section(section) for section in sections}
        return self._page

    def _owner(self, section: str) -> Any:
        return self._owners[section][0]() if section in self._owners else None

    def _section(self, section: str) -> dict[str, Any]:
        if (owner := self._owner(section)) is None:
            return self._page.get(section, {})
        values = {key: getattr(owner, name) for key, name in self._owners[section][1].items()}
        return {
            k: {"lp": v.to_bytes()} if isinstance(v, Snapshot) else v for k, v in values.items()
        }


def _is_lp(value: object) -> bool:
    return isinstance(value, dict) and "lp" in value


class Notebook:
    """The pages of all parts, by the fingerprints of their states."""

    def __init__(self, pages: dict[str, Page]) -> None:
        self._earlier = pages
        self._open: WeakValueDictionary[str, Notes] = WeakValueDictionary()

    def notes_on(self, top: State) -> Notes:
        key = fingerprint(top)
        while (notes := self._open.get(key)) is not None and notes.top is not top:
            key += "+"  # equal parts at different depths are solved apart
        if notes is None:
            notes = self._open[key] = Notes(top, self._earlier.get(key, {}))
        return notes

    def pages(self, room: float) -> dict[str, Page]:
        """LPs are left out once they have filled the room, in bytes. They can be solved again."""

        def fitted(value: Any) -> Any:
            nonlocal room
            size = len(value["lp"]) if _is_lp(value) else 0
            if size > room:
                return None
            room -= size
            return value

        present = {key: notes.page() for key, notes in list(self._open.items())}
        self._earlier = {key: page for key, page in self._earlier.items() if key not in present}
        return {
            part: {name: {k: fitted(v) for k, v in keys.items()} for name, keys in page.items()}
            for part, page in (present | self._earlier).items()
        }
