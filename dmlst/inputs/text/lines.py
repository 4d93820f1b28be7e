"""Text as lines, split a little at a time so that a look at the top is cheap."""

from collections.abc import Callable, Iterator

from dmlst.inputs.text import progress

# Characters split at once. More makes splitting cheaper, but keeps a shortcut waiting longer.
STRIDE = 1 << 12
Place = tuple[int, int]  # the offset and the number of a line
Skip = Callable[[str, int, int], Place]


def numbered_lines(text: str, skip: Skip | None = None) -> Iterator[tuple[int, str]]:
    """Each line's number and content.

    Now and then `skip` is given the text and the place of the next line. It may deal with some
    lines itself, and gives the place from which to go on.
    """
    start, line = 0, 1
    while start < len(text):
        end = text.find("\n", start + STRIDE)
        if end < 0:
            end = len(text) - text.endswith("\n")
        contents = text[start:end].split("\n")
        yield from enumerate(contents, line)
        start, line = end + 1, line + len(contents)
        if skip is not None:
            start, line = skip(text, start, line)
        progress.report("parsing", start, len(text))


def lines_of(text: str) -> Iterator[str]:
    return (content for _, content in numbered_lines(text))


def split_lines(
    text: str, comments: tuple[str, ...] = (), skip: Skip | None = None
) -> Iterator[tuple[int, list[str]]]:
    """The number and the words of each line that is neither empty nor a comment."""
    for line, content in numbered_lines(text, skip):
        words = content.split()
        if words and not words[0].startswith(comments):
            yield line, words
