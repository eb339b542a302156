"""Finding trade-throughs in quote and trade files, with no hub."""
