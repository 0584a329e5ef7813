"""Training the line models: synthetic print and handwriting, real lines, the network and its loop."""
