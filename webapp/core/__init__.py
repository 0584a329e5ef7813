"""What every area shares: the page frame, errors, translations, storage and rate limits."""
