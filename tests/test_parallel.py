import os
import time
from functools import partial
from operator import add, mul

import psutil
import pytest

from gradekit.parallel import Workers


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
        assert os.getpid() not in set(workers.map(process_id, range(20)))
        lines = [" ".join(child.cmdline()) for child in psutil.Process().children()]
        assert sum("LokyProcess" in line for line in lines) == processes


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


HOARD = []


def grows(number):
    """loky looks at a worker's memory after its first job, and then once a second."""
    HOARD.append(b"x" * 20_000_000)
    time.sleep(0.6)
    return number, os.getpid()


def test_a_worker_that_has_grown_is_replaced_with_no_loss_and_no_warning(monkeypatch, recwarn):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(2), raising=False)
    monkeypatch.setenv("LOKY_MAX_MEMORY_LEAK_SIZE", "1e7")
    with Workers() as workers:
        numbers, processes = zip(*workers.map(grows, range(10)), strict=True)
    assert numbers == tuple(range(10))
    assert len(set(processes)) > 2
    assert not recwarn.list


def slow_process_id(number):
    time.sleep(0.02)
    return number, os.getpid()


def test_this_process_can_stand_in_for_a_worker_and_the_order_holds(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(2), raising=False)
    with Workers(takes_jobs=True) as workers:
        numbers, processes = zip(*workers.map(slow_process_id, range(20)), strict=True)
        assert numbers == tuple(range(20))
        assert len(set(processes)) == 2 and os.getpid() in processes
        with pytest.raises(ValueError, match="'first'"):
            list(workers.map(int, ["first", "second", "third"]))
