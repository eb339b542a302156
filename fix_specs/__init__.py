"""Our FIX dialect, as QuickFIX data dictionaries, and the script that makes them."""
