"""Judging a drawing by its geometry alone. Lines are (arrow, point, xy), at any angle."""

import numpy as np


def _pieces(lines):
    begin, end = lines[:, :-1].reshape(-1, 2), lines[:, 1:].reshape(-1, 2)
    arrow = np.repeat(np.arange(len(lines)), lines.shape[1] - 1)
    real = (begin != end).any(axis=1)
    return arrow[real], begin[real], end[real]


def _cross(one, other):
    return one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]


def _strangers(topology):
    """For each pair of arrows, whether they may not share a line: only a dozen or more may."""
    ends = (topology.source, topology.target)
    return ~np.any([(x[:, None] == x) & (np.bincount(x)[x] > 12) for x in ends], axis=0)


def behind_cards(lines, rects):
    """How many arrows enter a card, their own included, by more than half a pixel."""
    arrow, begin, end = _pieces(lines)
    along = np.where(begin == end, 1e-12, end - begin)[:, None]
    shares = [(edge - begin[:, None]) / along for edge in (rects[:, :2] + 0.5, rects[:, 2:] - 0.5)]
    enters = np.minimum(*shares).max(axis=2).clip(0)
    leaves = np.maximum(*shares).min(axis=2).clip(None, 1)
    return len(set(arrow[(enters < leaves).any(axis=1)]))


def on_top_of_each_other(lines, topology, within=0.5):
    """How many pairs of arrows run together, across or down, for over 2 px."""
    arrow, begin, end = _pieces(lines)
    pairs, strangers = set(), _strangers(topology)
    for axis in (0, 1):
        own = begin[:, axis] == end[:, axis]
        at, who = begin[own, axis], arrow[own]
        low, high = np.sort([begin[own, 1 - axis], end[own, 1 - axis]], axis=0)
        one, other = np.nonzero(np.abs(at[:, None] - at) < within)
        shared = np.minimum(high[one], high[other]) - np.maximum(low[one], low[other])
        found = (shared > 2) & strangers[who[one], who[other]] & (who[one] < who[other])
        pairs |= set(zip(who[one[found]], who[other[found]], strict=True))
    return len(pairs)


def crossings(lines):
    """How many points there are at which two arrows cross."""
    arrow, begin, end = _pieces(lines)
    along, points = end - begin, set()
    for k in range(len(arrow)):
        turn, offset = _cross(along[k], along[k:]), begin[k:] - begin[k]
        turn[turn == 0] = np.nan
        own, other = _cross(offset, along[k:]) / turn, _cross(offset, along[k]) / turn
        inside = (np.abs(own - 0.5) < 0.5 - 1e-9) & (np.abs(other - 0.5) < 0.5 - 1e-9)
        found = begin[k] + own[inside & (arrow[k:] != arrow[k]), None] * along[k]
        points |= set(map(tuple, found.round(1).tolist()))
    return len(points)
