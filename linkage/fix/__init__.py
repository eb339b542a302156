"""FIX 4.2 and 4.4: framing, dictionaries, validation and sessions. It does no I/O and knows nothing of options."""
