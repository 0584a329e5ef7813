"""Uploaded files, their pages, and what was read from them."""
