import gc
from itertools import islice

import pytest

import kayparse

RULES = """
S.1 S.1 = S(1)
A.1 = S(1)
A.1 B.2 = X(1) 2
X.1 *$ANY.2 C = 2 S(1)
B = NULL
S((A A)).1 1 = S(1)
"""


@pytest.mark.parametrize("extra", ["", "S(X) C", "A.1 = 1 1", "S.1 = S(1) [1]"])
@pytest.mark.parametrize("work", [3_000, 100_000])
def test_a_result_is_freed_without_the_collector(extra, work):
    """Large results skip the collector's young generations, so they must hold no cycles."""
    grammar, limits = kayparse.loads(RULES + extra), kayparse.Limits(work=work)

    def use():
        list(islice(grammar.parse("A A B C A", limits=limits).trees(), 3))
        list(islice(grammar.rewrite("A B C", final=True, limits=limits).strings(), 3))

    use()  # fills the grammar's own caches
    gc.collect()
    gc.disable()
    try:
        use()
        assert gc.collect() == 0
    finally:
        gc.enable()
