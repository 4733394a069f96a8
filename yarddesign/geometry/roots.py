"""Root finding. Importing scipy's would cost more than solving a whole yard."""

from collections.abc import Callable, Iterable, Iterator

from .tolerance import SOLVED


def root(f: Callable[[float], float], a: float, b: float) -> float:
    """A zero of f between a and b, where it changes sign (the Illinois method)."""
    fa, fb = f(a), f(b)
    for _ in range(100):
        if fa == fb or abs(fb) < SOLVED / 50 or abs(b - a) < 1e-13 * max(1.0, abs(b)):
            break
        x = b - fb * (b - a) / (fb - fa)
        if x == b:
            break
        fx = f(x)
        a, fa = (b, fb) if fx * fb < 0 else (a, fa / 2)
        b, fb = x, fx
    return b


def roots(f: Callable[[float], float], samples: Iterable[float], residual: float = 1e-6) -> Iterator[float]:
    """Each zero that the samples bracket, in their order. A jump across zero is no zero."""
    last: tuple[float, float] | None = None
    known: dict[float, float] = {}

    def value_at(x: float) -> float:
        if x not in known:
            known[x] = f(x)
        return known[x]

    for x in samples:
        value = value_at(x)
        if (
            last
            and (value == 0 or value * last[1] < 0)
            and abs(value_at(zero := root(value_at, last[0], x))) < residual
        ):
            yield zero
        last = x, value


def newton(
    f: Callable[[float, float], tuple[float, float]], x: float, y: float
) -> tuple[float, float] | None:
    """Zero both of f's values from a good guess. Scale unknowns and values to be like meters."""
    step = 1e-3
    for _ in range(25):
        p, q = f(x, y)
        if abs(p) < SOLVED and abs(q) < SOLVED:
            return x, y
        (px, qx), (py, qy) = f(x + step, y), f(x, y + step)
        a, b, c, d = px - p, py - p, qx - q, qy - q
        if not (determinant := a * d - b * c):
            break
        x -= step * (p * d - b * q) / determinant
        y -= step * (a * q - p * c) / determinant
        if not abs(x) + abs(y) < 1e6:
            break
    return None


def boundary(fits: Callable[[float], bool], good: float, bad: float, steps: int = 50) -> float:
    """The last value on the way from `good` to `bad` that still fits."""
    for _ in range(steps):
        middle = (good + bad) / 2
        good, bad = (middle, bad) if fits(middle) else (good, middle)
    return good
