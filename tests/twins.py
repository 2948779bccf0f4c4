"""Running one job in the kernels and in their twins, and making sure that each really ran."""

from toricgf._kernels import trial


def by_kernel_and_twin(job, *names):
    """Both results."""
    with trial("never") as fast:
        first = job()
    with trial("always") as slow:
        second = job()
    assert [name for name in names if not fast.by_kernel[name] or fast.by_twin[name]] == [], "the kernel didn't do it"
    assert [name for name in names if not slow.by_twin[name]] == [], "the twin didn't do it"
    return first, second
