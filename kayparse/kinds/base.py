"""What every kind of grammar offers. Names with an underscore serve the package's own tools."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping

from kayparse.chart.limits import Limits
from kayparse.errors import KayparseError, Problem
from kayparse.lattice import Sentence
from kayparse.results import Family, Generated, Result
from kayparse.sentences import ReadOptions, read_sentence

DEFAULT_LIMITS = Limits()


class Grammar(ABC):
    """A loaded rule set. Get one from `load` or `loads`."""

    goal: str | None = None
    warnings: tuple[Problem, ...] = ()

    _files: tuple[str, ...] = ()  # all that it was read from
    _weighted = False  # its analyses have scores worth showing

    @abstractmethod
    def parse(
        self,
        sentence: str | Sentence,
        goal: str | None = None,
        *,
        oracle: bool = True,
        cut_cycles: bool = True,
        limits: Limits = DEFAULT_LIMITS,
    ) -> Result:
        """The analyses of a sentence. A bad sentence gives the status "error", and never raises."""

    @abstractmethod
    def rewrite(
        self,
        sentence: str | Sentence,
        *,
        final: bool = False,
        cut_cycles: bool = True,
        limits: Limits = DEFAULT_LIMITS,
    ) -> Family:
        """Every string that the rules deliver; if `final`, only those that no rule rewrites."""

    def translate(
        self, sentence: str | Sentence, goal: str | None = None, *, limits: Limits = DEFAULT_LIMITS
    ) -> Generated:
        """Run the best analysis as a program. Needs a grammar with generative functions."""
        raise KayparseError("this grammar has no generative functions; --functions names them")

    def encode(self, record: Mapping[str, object], *, limits: Limits = DEFAULT_LIMITS) -> Generated:
        """Turn a record into text. Needs an .apsg grammar."""
        raise KayparseError("only an .apsg grammar has encoding rules")

    @property
    def _read_options(self) -> ReadOptions:
        """How sentences are read for this grammar, unless the user says otherwise."""
        return ReadOptions()

    def _sentence(self, given: str | Sentence) -> Sentence:
        return read_sentence(given, self._read_options) if isinstance(given, str) else given

    def _doubts(self) -> list[Problem]:
        """What `check` should say that only this kind of grammar knows."""
        return []

    def _trace(self, sentence: Sentence) -> list[str]:
        """What `explain` shows for a grammar that has no chart."""
        return []
