"""FIX 4.2 and 4.4: framing, dictionaries, validation and sessions. No I/O, and nothing about options."""
