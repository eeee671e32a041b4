"""The greatest value of a curve: sample it, then close in on each summit that could be the highest."""

from collections.abc import Callable, Sequence

import numpy as np

from .algebra import Value

_ZOOM = np.linspace(0.0, 1.0, 17)


def summits(values: Value, within: float) -> Value:
    """Indexes of the local maxima that reach the share `within` of the greatest, highest first."""
    padded = np.concatenate([[-np.inf], values, [-np.inf]])
    found = np.flatnonzero(
        (values > padded[:-2]) & (values >= padded[2:]) & (values >= within * values.max())
    )
    return found[np.argsort(-values[found], kind="stable")]


def close_in(curve: Callable[[Value], Value], xs: Value, at: Value, rounds: int) -> tuple[Value, Value]:
    """The place and height of the maximum between the neighbors of each sample xs[at].

    `curve` is called with the shape of `at` plus one axis. Each round is 8 times closer.
    """
    low, high = xs[np.maximum(at - 1, 0)], xs[np.minimum(at + 1, len(xs) - 1)]
    best_x = xs[at]
    best = curve(best_x[..., None])[..., 0]
    for _ in range(rounds):
        trial = low[..., None] + (high - low)[..., None] * _ZOOM
        values = curve(trial)
        index = values.argmax(axis=-1)[..., None]
        x, value = (np.take_along_axis(array, index, -1)[..., 0] for array in (trial, values))
        # Only a real gain moves the answer, so that a level stretch keeps its first point.
        gains = value > best * (1 + 1e-13)
        best_x = np.where(gains, x, best_x)
        best = np.where(gains, value, best)
        reach = (high - low) / (len(_ZOOM) - 1)
        low, high = np.maximum(x - reach, low), np.minimum(x + reach, high)
    return best_x, best


def grid_summits(values: Value) -> Value:
    """Whether each value is a local maximum along both of the last two axes."""
    padded = np.pad(values, ((0, 0), (1, 1), (1, 1)), constant_values=-np.inf)
    across = (values > padded[:, :-2, 1:-1]) & (values >= padded[:, 2:, 1:-1])
    return across & (values > padded[:, 1:-1, :-2]) & (values >= padded[:, 1:-1, 2:])


def close_in_on_grid(
    surface: Callable[[Value, Value], Value], axes: Sequence[Value], at: Sequence[Value]
) -> Value:
    """The height of the maximum near each grid point. `at` holds their indexes along each of the two axes.

    `surface` is called with a column and a row of trial values for each point.
    """
    centers = [xs[index] for xs, index in zip(axes, at, strict=True)]
    reaches = [_longer_gap(xs)[index] for xs, index in zip(axes, at, strict=True)]
    offsets = [np.linspace(-1, 1, 7) if len(xs) > 1 else np.zeros(1) for xs in axes]
    points = np.arange(len(at[0]))
    # Each round is 3 times closer, and keeps the best point so far as its center.
    for shrunk in 3.0 ** -np.arange(11):
        column, row = (
            np.clip(center[:, None] + shrunk * reach[:, None] * offset, xs[0], xs[-1])
            for xs, center, reach, offset in zip(axes, centers, reaches, offsets, strict=True)
        )
        values = surface(column[:, :, None], row[:, None, :]).reshape(len(points), -1)
        down, across = np.divmod(values.argmax(axis=1), row.shape[1])
        centers = [column[points, down], row[points, across]]
    return values.max(axis=1)


def _longer_gap(xs: Value) -> Value:
    gaps = np.diff(xs, prepend=xs[0], append=xs[-1])
    return np.maximum(gaps[:-1], gaps[1:])
