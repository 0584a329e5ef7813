"""Correcting what was read: text, layout and letters, with their history."""
