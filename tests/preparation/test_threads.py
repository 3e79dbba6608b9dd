from dataclasses import asdict

import numpy as np

from cleanbench.parallel import THREADS
from cleanbench.preparation.filtering import filter_runs
from cleanbench.preparation.prepare import prepare
from cleanbench.preparation.settings import Filtering, Preparation
from planting import background, blinks, hiss, recording_of


def test_two_threads_give_the_same_bits_as_one():
    data = background(60)
    data += blinks(np.arange(5, 55, 4), data.shape[1]) + hiss([(20, 22)], data.shape[1])
    data[7] *= -1
    results = []
    for threads in (1, 2):
        token = THREADS.set(threads)
        try:
            filtered = filter_runs([recording_of(data)] * 2, Filtering(resample=200))
            results.append(prepare(filtered, Preparation(), seed=0))
        finally:
            THREADS.reset(token)
    assert results[0].recording.rejected
    assert results[0].marks.blinks.any()
    np.testing.assert_equal(*map(asdict, results))
