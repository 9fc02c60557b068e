"""An ordered map over worker processes or a Dask cluster. It is imported only when one is used.

`ordered` keeps the order and retries what a dead worker held. `processes` and `cluster` are its
two kinds of pool, and `shipping` lets a grammar travel to their workers.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager

from kayparse.cli import console
from kayparse.cli.parallel.batches import Item, Lost, Pool, Result
from kayparse.cli.parallel.feed import Feed
from kayparse.cli.parallel.ordered import Dispatcher
from kayparse.cli.parallel.shipping import Portable

__all__ = ["Lost", "Portable", "in_order"]


@contextmanager
def in_order(
    work: Callable[[Item], Result], items: Iterable[Item], jobs: int = 1, cluster: str | None = None
) -> Iterator[Iterator[tuple[Item, Result | Lost]]]:
    """Each item with `work(item)`, in order, each as soon as it and those before it are done.

    `work`, the items and the results must pickle; `Portable` makes a grammar do so. The items
    are read a bounded way ahead, in another thread. One that kills its worker gets a `Lost`.
    Leaving the block ends the workers. With one job and no cluster, this is a plain loop.
    """
    pool: Pool
    if cluster is not None:
        from kayparse.cli.parallel.cluster import Cluster

        pool = Cluster(work, cluster)
    elif jobs > 1:
        from kayparse.cli.parallel.processes import Processes

        pool = Processes(work, jobs)
    else:
        yield ((item, work(item)) for item in items)
        return
    with closing(pool):
        pool.open()  # before the feed's thread starts: a process with threads must not fork
        with closing(Feed(items)) as feed:
            dispatcher: Dispatcher[Item, Result] = Dispatcher(pool, feed)
            yield dispatcher.results()
    if dispatcher.recovered:
        console.say("a worker died; its sentences were done again by another", "warning")
