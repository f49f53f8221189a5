"""The reproduction: the printed figures, the cross-check, the audit and the page."""
