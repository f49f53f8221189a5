"""The twin of start.f."""

from .blocks import Card, Common


def START(card: Card) -> Common:
    """Loads a card, and returns fresh COMMON blocks: nothing is left of an earlier run.

    card: kI, kV, kr, ka, r0, t0, N, UL
    """
    ci, cv, cr, ca, ri, ti, tl, _ = card
    return Common(ci, cv, cr, ca, ri, ti, ri / ti, tl)
