"""Waits for what another thread or process does."""

import time


def wait_until(condition, seconds=120):
    """The limit only keeps a failure from hanging."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"not so after {seconds} seconds"
        time.sleep(0.05)
    return result
