"""Bytes to checked values and back: encodings, numbers, decks, sheets, safe writing."""
