"""Drawing a letter, and seeing how it was read."""
