import os
import pickle
import time
from dataclasses import dataclass, field
from functools import partial
from operator import add, mul

import pytest

from gradekit.packing import pack
from gradekit.parallel import Workers


@dataclass(frozen=True, slots=True)
class Plain:
    name: str
    inner: tuple = ()


@dataclass(slots=True)
class Doubling:
    size: int

    def __post_init__(self):
        self.size *= 2


@dataclass(slots=True)
class Tallied:
    name: str
    count: int = field(default=0, init=False)


def test_what_is_packed_comes_back_equal():
    tallied = Tallied("a")
    tallied.count = 7
    back = pickle.loads(pack(Plain("x", (Plain("y"), Doubling(3), tallied))))
    inner, doubling, counted = back.inner
    assert (back.name, inner, doubling.size, counted.count) == ("x", Plain("y"), 6, 7)


def test_the_same_workers_take_one_kind_of_work_after_another():
    with Workers() as workers:
        assert list(workers.map(partial(add, 10), range(5))) == [10, 11, 12, 13, 14]
        assert list(workers.map(partial(mul, 10), range(5))) == [0, 10, 20, 30, 40]


def test_the_first_job_that_fails_is_the_one_reported():
    with Workers() as workers, pytest.raises(ValueError, match="'first'"):
        list(workers.map(int, ["1", "first", "second", "third"]))


def process_id(_):
    return os.getpid()


@pytest.mark.parametrize(
    ("cores", "class_size", "processes"), [(4, 300, 4), (4, 5_000, 4), (16, 10_000, 3), (2, 10_000, 2)]
)
def test_a_huge_class_gets_only_the_workers_that_fit_beside_its_key(
    monkeypatch, cores, class_size, processes
):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(cores), raising=False)
    with Workers(class_size) as workers:
        assert len(set(workers.map(process_id, range(20)))) == processes


def fails_first(number):
    if not number:
        raise ValueError("the first job")
    time.sleep(0.3)
    return "old"


def test_no_result_of_a_failed_or_abandoned_map_reaches_the_next():
    with Workers() as workers:
        with pytest.raises(ValueError, match="the first job"):
            list(workers.map(fails_first, range(4)))
        assert list(workers.map(partial(add, 10), range(4))) == [10, 11, 12, 13]
        next(workers.map(time.sleep, [0, 0.3, 0.3, 0.3]))
        assert list(workers.map(partial(mul, 10), range(4))) == [0, 10, 20, 30]
