"""What stands in parentheses: Heidorn's condition and creation specifications."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, NoReturn

from kayparse.apsg.records import MAX_NUMBER, SUP, Named
from kayparse.apsg.syntax import (
    Action,
    Arithmetic,
    Assign,
    Comparison,
    Condition,
    Constant,
    Copy,
    Expression,
    InSet,
    Junction,
    Not,
    Path,
)
from kayparse.apsg.tokens import COMPARISONS, Fault, Token, spell
from kayparse.notation.limits import MAX_NESTING, number_up_to
from kayparse.notation.source import cited

_STARTS_A_VALUE = ("name", "number", "named", "string", "(")
_CONDITIONS = "conditions look like `'BE', ~PASSIVE, OBJECT|ING*, NUMB.EQ.NUMB(NOUNPH)`"
_ACTIONS = "actions look like `%VERB, PROG, -NUMB, FORM=FORM(VERB)`"


class Scope(NamedTuple):
    """The names that mean more than an attribute."""

    groups: Mapping[str, frozenset[str]]
    left: Sequence[str | None] = ()  # the segment types; None for characters
    own_type: str = ""  # of the segment that the parentheses belong to
    own_index: int | None = None  # if that is on the left


def read_conditions(tokens: Sequence[Token], scope: Scope) -> tuple[Condition, ...]:
    """`tokens` end with the closing parenthesis. Faults are reported, and their part left out."""
    conditions: list[Condition] = []
    reader = _Reader(tokens, scope, _CONDITIONS)
    reader.each(lambda: conditions.append(reader.condition()))
    return tuple(conditions)


def read_actions(tokens: Sequence[Token], scope: Scope) -> tuple[Action, ...]:
    actions: list[Action] = []
    reader = _Reader(tokens, scope, _ACTIONS)
    reader.each(lambda: actions.append(reader.action()))
    return tuple(actions)


def _joined(needs_all: bool, operands: list[Expression]) -> Expression:
    return operands[0] if len(operands) == 1 else Junction(needs_all, tuple(operands))


class _Reader:
    def __init__(self, tokens: Sequence[Token], scope: Scope, hint: str) -> None:
        self._tokens = [*tokens[:-1], tokens[-1]._replace(kind="end")]
        self._scope = scope
        self._hint = hint
        self._index = 0
        self._depth = 0

    def each(self, read: Callable[[], None]) -> None:
        """Read what the commas separate. A fault in one part does not hide those in the next."""
        while self._peek().kind != "end":
            start = self._index
            try:
                read()
                if not self._took(",") and self._peek().kind != "end":
                    self._unexpected(after_a_value=True)
            except Fault as fault:
                fault.report()
                self._skip_part(start)

    def _skip_part(self, start: int) -> None:
        self._index, self._depth, depth = start, 0, 0
        while self._peek().kind != "end":
            kind = self._take().kind
            depth += (kind == "(") - (kind == ")")
            if kind == "," and not depth:
                return

    def _peek(self, ahead: int = 0) -> Token:
        return self._tokens[min(self._index + ahead, len(self._tokens) - 1)]

    def _take(self) -> Token:
        self._index += 1
        return self._peek(-1)

    def _took(self, *kinds: str) -> Token | None:
        return self._take() if self._peek().kind in kinds else None

    def _unexpected(self, *, after_a_value: bool = False) -> NoReturn:
        token = self._peek()
        message, hint = f"unexpected {cited(token.text)}", self._hint
        if token.kind == "dotted":
            message = f"there is no comparison {cited(token.text)}"
            hint = "the comparisons are " + " ".join(COMPARISONS)
        elif after_a_value and token.kind in _STARTS_A_VALUE:
            message = f"a comma is missing before {cited(token.text)}"
        elif self._hint is _ACTIONS and token.kind in (*COMPARISONS, "|", "$"):
            message = f"{cited(token.text)} belongs in a condition, on the left of a rule"
        elif self._hint is _CONDITIONS and token.kind == "%":
            message = "a copy is an action, and belongs on the right of a rule"
        elif not after_a_value and token.kind in ("end", ")", ","):
            message = f"something is missing before {cited(token.text)}"
        raise Fault(token, message, hint)

    def _close(self) -> None:
        if not self._took(")"):
            self._unexpected(after_a_value=True)

    def _deeper(self, token: Token, read: Callable[[], Expression]) -> Expression:
        self._depth += 1
        if self._depth > MAX_NESTING:
            message = f"this is nested more than {MAX_NESTING} deep"
            raise Fault(token, message, "split the rule into several")
        expression = read()
        self._depth -= 1
        return expression

    # Conditions. As in the paper, `|` binds more tightly than the comma.

    def condition(self) -> Condition:
        start = self._index
        test = self._alternatives()
        return Condition(test, spell(self._tokens[start : self._index]))

    def _alternatives(self) -> Expression:
        operands = [self._test()]
        while self._took("|"):
            operands.append(self._test())
        return _joined(False, operands)

    def _conjunction(self) -> Expression:
        operands = [self._alternatives()]
        while self._took(","):
            operands.append(self._alternatives())
        return _joined(True, operands)

    def _test(self) -> Expression:
        token = self._peek()
        if token.kind == "~" or (token.kind == "-" and not self._is_compared()):
            return Not(self._deeper(self._take(), self._test))
        if self._took("$"):
            superset = self._superset()
            if not self._took("("):
                return InSet(Path(token, ()), superset)
            member = self._path()
            self._close()
            return InSet(member, superset)
        if token.kind == "(" and not self._is_compared():
            inner = self._deeper(self._take(), self._conjunction)
            self._close()
            return inner
        if token.kind == "name" and self._peek(1).kind in (",", "|", ")", "end"):
            # A segment is always there, so a name alone can only ask about an attribute.
            return Path(token, (self._attribute(self._take()),))
        return self._relation(self._sum())

    def _relation(self, left: Expression) -> Expression:
        if self._took("$"):
            return InSet(left, self._superset())
        if token := self._took(*COMPARISONS, "="):
            relation = ".EQ." if token.kind == "=" else token.kind
            return Comparison(relation, left, self._value_for(left), token)
        if isinstance(left, Constant):
            if not isinstance(left.value, Named):
                hint = "a named record is in single quotes, and 'BE' stands for SUP.EQ.'BE'"
                raise Fault(left.at, f"{cited(left.at.text)} alone is no condition", hint)
            return Comparison(".EQ.", Path(left.at, (SUP,)), left, left.at)
        return left

    def _is_compared(self) -> bool:
        """Whether the `(` or `-` here begins a value, and not a condition."""
        depth = 0
        for index in range(self._index, len(self._tokens)):
            kind = self._tokens[index].kind
            depth += (kind == "(") - (kind == ")")
            if depth < 0 or (not depth and kind in (",", "|", "$")):
                break
            if not depth and kind in (*COMPARISONS, "="):
                return True
        return False

    def _superset(self) -> Constant:
        token = self._peek()
        if token.kind != "named":
            raise Fault(token, "a named record must follow the $", "write $'ACTION'")
        return self._constant()

    # Values.

    def _value_for(self, other: Expression) -> Expression:
        """In `NUMB=PLUR` and `NUMB.EQ.PLUR`, the indicator stands for itself."""
        token, value = self._peek(), self._sum()
        group = other.steps[-1] if isinstance(other, Path) and other.steps else ""
        if token.text in self._scope.groups.get(group, ()) and self._peek(-1) is token:
            return Constant(token, frozenset([token.text]))
        return value

    def _sum(self) -> Expression:
        return self._chain(("+", "-"), lambda: self._chain(("*", "/"), self._factor))

    def _chain(self, operators: tuple[str, ...], read: Callable[[], Expression]) -> Expression:
        first, rest = read(), []
        while operator := self._took(*operators):
            rest.append((operator, read()))
        return Arithmetic(first, tuple(rest)) if rest else first

    def _factor(self) -> Expression:
        if token := self._took("-"):
            return Arithmetic(Constant(token, 0), ((token, self._deeper(token, self._factor)),))
        if token := self._took("("):
            inner = self._deeper(token, self._sum)
            self._close()
            return inner
        return self._constant() if self._peek().kind != "name" else self._path()

    def _constant(self) -> Constant:
        token = self._peek()
        if token.kind not in ("number", "named", "string"):
            self._unexpected()
        self._take()
        if token.kind == "string":
            return Constant(token, token.value or 0)
        if token.kind == "named":
            if not token.value:
                raise Fault(token, "these quotes are empty", "0 is the value of what is absent")
            return Constant(token, Named(token.value))
        digits, _, fraction = token.text.partition(".")
        whole = number_up_to(digits, MAX_NUMBER)
        if whole is None:
            raise Fault(token, f"a number may be at most {MAX_NUMBER:.0e}", "use a smaller one")
        return Constant(token, float(token.text) if fraction.strip("0") else whole)

    def _path(self) -> Path:
        """Attribute names nest without limit, so they are read in a loop."""
        first = self._peek()
        outer: list[str] = []
        opened = 0
        while True:
            if self._peek().kind != "name":
                path = self._named_root(first)
                break
            token = self._take()
            stars = self._stars()
            if not self._took("("):
                path = self._innermost(first, token, stars, is_inner=bool(opened))
                break
            outer += [self._attribute(token), *stars]
            opened += 1
        for _ in range(opened):
            if self._peek().kind == ",":
                raise Fault(self._peek(), "a `)` is missing here", "write SUP(VERBSTEM), PRESPART")
            self._close()
        return path._replace(steps=(*path.steps, *reversed(outer)))

    def _stars(self) -> list[str]:
        """A SUP for each `*` here that does not multiply."""
        stars = []
        while self._peek().kind == "*":
            after = [self._peek(ahead).kind for ahead in (1, 2, 3)]
            if after[0] in _STARTS_A_VALUE and after != ["(", "name", ")"]:
                break
            self._take()
            stars.append(SUP)
        return stars

    def _named_root(self, first: Token) -> Path:
        if self._peek().kind != "named":
            self._unexpected()
        return Path(first, (), Named(self._take().value))

    def _innermost(self, first: Token, token: Token, stars: list[str], is_inner: bool) -> Path:
        if not stars:
            index = self._segment(token)
            if index is not None:
                return Path(first, (), index)
            if is_inner and token.text == self._scope.own_type:
                return Path(first, ())
        return Path(first, (*stars, self._attribute(token)))

    def _segment(self, token: Token) -> int | None:
        name, _, ordinal = token.text.partition("#")
        found = [index for index, type in enumerate(self._scope.left) if type == name]
        if ordinal:
            if not 1 <= int(ordinal) <= len(found):
                message = f"the left side has no {cited(token.text)}"
                raise Fault(token, message, f"it has {len(found)} of the type {cited(name)}")
            return found[int(ordinal) - 1]
        others = [index for index in found if index != self._scope.own_index] or found
        if len(others) > 1:
            message = f"the left side has more than one {cited(name)}"
            raise Fault(token, message, f"say which: {name}#1, {name}#2")
        return others[0] if others else None

    def _attribute(self, token: Token) -> str:
        if "#" in token.text:
            message = f"{cited(token.text)} names a segment, where an attribute is wanted"
            raise Fault(token, message, "an attribute of a segment is written NUMB(NOUNPH#1)")
        return token.text

    # Actions.

    def action(self) -> Action:
        token = self._peek()
        if token.kind == "~" and not self._is_copy():
            hint = "write -X to delete an attribute, and %X to copy a record"
            raise Fault(token, f"{cited(token.text)} belongs in a condition", hint)
        if self._took("%", "~"):
            return Copy(self._constant() if self._peek().kind == "named" else self._path(), token)
        if self._took("-", "+"):
            value = int(token.kind == "+")
            return self._assign(self._target(), Constant(token, value), bare=bool(value))
        if token.kind == "named":
            return Assign(Path(token, (SUP,)), self._constant())
        if token.kind in ("number", "string"):
            hint = "a named record is in single quotes, and 'BE' stands for SUP='BE'"
            raise Fault(token, f"{cited(token.text)} alone is no action", hint)
        start = self._index
        if token.kind == "name" and self._peek(1).kind not in ("(", "*"):
            target = self._target()
        else:
            target = self._path()
        if not target.steps:  # a segment, and then a `*` that multiplies
            self._unexpected()
        if self._took("=", ":"):
            return self._assign(self._own(target), self._value_for(target))
        if self._index == start + 1:
            return self._assign(target, Constant(token, 1), bare=True)
        return self._assign(Path(token, target.steps[-1:]), target)

    def _is_copy(self) -> bool:
        """The scan of the paper prints ~ for its copy mark too."""
        return self._peek(1).text.partition("#")[0] in self._scope.left

    def _target(self) -> Path:
        token = self._peek()
        if token.kind == "name" and self._peek(1).kind not in ("(", "*"):
            return Path(token, (self._attribute(self._take()),))
        return self._own(self._path())

    def _own(self, target: Path) -> Path:
        root, scope = target.root, self._scope
        if isinstance(root, int) and scope.left[root] == scope.own_type:
            root = None
        if root is not None or not target.steps:
            hint = (
                "reach a record through an attribute of the new one: `AGENT=NOUNPH, ABC(AGENT)=1`"
            )
            raise Fault(target.at, "an action can change only the record being built", hint)
        return target._replace(root=None)

    def _assign(self, target: Path, value: Expression, bare: bool = False) -> Assign:
        name = target.steps[-1]
        members = self._scope.groups.get(name)
        if members and isinstance(value, Constant) and not _suits_a_group(value):
            member = min(members)
            hint = f"write {member} to set one, {name}={member} to keep only that, or -{name}"
            raise Fault(target.at, f"{cited(name)} is a group of indicators", hint)
        return Assign(target, value, bare)


def _suits_a_group(constant: Constant) -> bool:
    return not constant.value or isinstance(constant.value, frozenset)
