"""Run a generator of steps as the player would, and look at what it shows."""

from discviz import record


def failures(steps):
    """The names of the checks that fail on any of these steps."""
    return {check.name for step in steps for check in step.checks() if not check.holds}


def played(steps, **limits):
    """Record a run, and insist that every step explains itself and passes its checks."""
    run = record(steps, **limits)
    for step in run:
        assert step.caption().endswith(".") and step.source
        assert step.pseudocode[step.line]
    assert not failures(run)
    return run


def of_kind(run, name):
    return [step for step in run if type(step).__name__ == name]
