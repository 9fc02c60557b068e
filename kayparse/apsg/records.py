"""Records, which never change once they are made. Nothing here recurses: they can be deep."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

SUP, NAME, PS = "SUP", "NAME", "PS"

MAX_NUMBER = 10**18
MAX_RECORD_SIZE = 100_000  # attributes, with every inner record written out


class Named(NamedTuple):
    """A pointer to a named record."""

    name: str


class Record:
    """Attributes with their values. One that is absent has the value 0."""

    __slots__ = ("_hash", "attributes", "size")

    def __init__(self, attributes: Attributes) -> None:
        self.attributes = attributes
        inner = (value.size for value in attributes.values() if isinstance(value, Record))
        self.size: int = len(attributes) + sum(inner)
        self._hash = hash(frozenset(attributes.items()))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Record):
            return NotImplemented
        if self._hash != other._hash:
            return False
        if self.size == len(self.attributes):
            return self.attributes == other.attributes
        pairs = [(self, other)]
        compared: set[tuple[int, int]] = set()  # one record may fill many attributes
        for left, right in pairs:
            if left is right or (id(left), id(right)) in compared:
                continue
            compared.add((id(left), id(right)))
            if left._hash != right._hash or left.attributes.keys() != right.attributes.keys():
                return False
            for name, value in left.attributes.items():
                counterpart = right.attributes[name]
                if isinstance(value, Record) and isinstance(counterpart, Record):
                    pairs.append((value, counterpart))
                elif value != counterpart:
                    return False
        return True

    def __reduce__(self) -> tuple[object, ...]:
        return Record, (self.attributes,)  # another process hashes strings differently


# A relation, a property, or Heidorn's bit string: the indicators of a group that are present.
Value = Record | Named | int | float | str | frozenset[str]
Attributes = Mapping[str, Value]

EMPTY = Record({})


class Memory:
    """What a grammar holds for good: named records, and what its attribute names stand for."""

    def __init__(
        self,
        groups: Mapping[str, frozenset[str]],
        indicators: frozenset[str],
        order: Mapping[str, int],
    ) -> None:
        self.named: dict[str, Attributes] = {}
        self.groups = groups
        self.indicators = indicators
        self.order = order  # every attribute that the grammar mentions, as they are shown

    def attributes_of(self, value: Value) -> Attributes:
        """A named record that is never defined has its NAME; a number or a string has nothing."""
        if isinstance(value, Record):
            return value.attributes
        if isinstance(value, Named):
            return self.named.get(value.name) or {NAME: value.name}
        return EMPTY.attributes

    def get(self, attributes: Attributes, name: str) -> Value:
        members = self.groups.get(name)
        if members is None:
            return attributes.get(name, 0)
        return members.intersection(attributes) or 0

    def same(self, left: Value, right: Value) -> bool:
        """A named record that an action has changed is a copy, but still answers to its name."""
        if {type(left), type(right)} == {Named, Record}:
            return self.attributes_of(left).get(NAME) == self.attributes_of(right).get(NAME)
        return left == right

    def is_in_set(self, value: Value, name: str) -> bool:
        """Whether the named record is `value`, or stands on its SUP chain."""
        wanted = Named(name)
        while value:
            if self.same(value, wanted):
                return True
            value = self.attributes_of(value).get(SUP, 0)
        return False
