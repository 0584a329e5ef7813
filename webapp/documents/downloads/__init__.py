"""A document as a file: built at once for the API, or in a worker for those who watch its progress."""
