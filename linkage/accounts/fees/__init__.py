"""What customers pay for market data."""
