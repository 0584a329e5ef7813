"""From ink to blocks, lines, words, letters and table cells."""
