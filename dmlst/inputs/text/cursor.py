"""A place in a text that moves on by patterns: what each format with a grammar is parsed by."""

import re
from functools import cache

from dmlst.inputs.parsed import Malformed, shown

_compiled = cache(re.compile)  # much quicker to look up than the cache of `re` itself


class Cursor:
    """`gap` is the pattern of blanks and comments, which are skipped wherever they stand."""

    def __init__(self, text: str, gap: str, start: int = 0) -> None:
        self._text, self._gap = text, _compiled(gap)
        self._place, self._counted, self._line = start, 0, 1
        self.accept("")

    @property
    def line(self) -> int:
        place = self._place - (self._place == len(self._text))
        self._line += self._text.count("\n", self._counted, place)
        self._counted = place
        return self._line

    def sees(self, pattern: str) -> re.Match[str] | None:
        return _compiled(pattern).match(self._text, self._place)

    def accept(self, pattern: str) -> re.Match[str] | None:
        if found := _compiled(pattern).match(self._text, self._place):
            self._place = (self._gap.match(self._text, found.end()) or found).end()
        return found

    def expect(self, pattern: str, wanted: str) -> re.Match[str]:
        if found := self.accept(pattern):
            return found
        rest = self._text[self._place : self._place + 20].partition("\n")[0]
        end = "the end of the line" if self.sees("\n") else "the end"
        cause = f"expected {wanted}, not {shown(rest) if rest else end}"
        is_cut = self.sees(r'\Z|"[^"]*+\Z|/\*|\.\.\.|…')  # or left open, or left out
        raise Malformed(cause + "; is the file cut short?" * bool(is_cut), self.line)
