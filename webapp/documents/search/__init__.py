"""Finding words in documents, and replacing them."""
