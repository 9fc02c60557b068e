"""Whether pairs such as `dog_NN` are words with tags, or just symbols and plain text."""

from __future__ import annotations

from collections.abc import Sequence

from kayparse.sentences.escapes import split_labels
from kayparse.sentences.options import ReadOptions


def knows_any(labels: str, options: ReadOptions) -> bool:
    """Whether the rule set has one of the labels of `N|V`."""
    return any(map(options.has_label, split_labels(labels)))


def look_tagged(pairs: Sequence[tuple[str, str]], options: ReadOptions) -> bool:
    """For tags that the rule set lacks: whether they are spelled as tags, and the words are not."""
    if options.plain_text and (len(pairs) < 2 or any(tag != tag.upper() for _, tag in pairs)):
        return False  # `New_York` and `vitamin_C` are ordinary text
    return any(tag[0].isupper() and not word.isupper() for word, tag in pairs)
