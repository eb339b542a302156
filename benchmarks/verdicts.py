"""A ratio beside its target."""


def at_least(ratio, target):
    return f"{ratio:.2f} × (target at least {target}: {'met' if ratio >= target else 'MISSED'})"


def at_most(ratio, target):
    return f"{ratio:.2f} × (target at most {target}: {'met' if ratio <= target else 'MISSED'})"


def percentile(ordered, percent):
    return ordered[min(len(ordered) - 1, int(len(ordered) * percent / 100))]
