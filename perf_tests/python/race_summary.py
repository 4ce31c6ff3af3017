"""The closing lines of a race."""

import statistics


def print_summary(title: str, ratios: dict[str, float], mean: float, each: float, digits: int) -> None:
    """For all inputs, and for those that were held out of the tuning. `mean` and `each` are the targets."""
    for group in "", "*":
        if values := [value for name, value in ratios.items() if group in name]:
            figures = f"geometric mean {statistics.geometric_mean(values):.{digits}f}, least {min(values):.{digits}f}"
            print(f"{title}{group}: {figures}; the targets are {mean} and {each}")
