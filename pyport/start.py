"""The twin of start.f."""

from .blocks import Card, Common


def START(card: Card) -> Common:
    """Loads a card into fresh COMMON blocks."""
    ci, cv, cr, ca, ri, ti, tl, _ = card
    return Common(ci, cv, cr, ca, ri, ti, ri / ti, tl)
