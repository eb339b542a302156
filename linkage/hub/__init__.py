"""The router. `core` decides everything and does no I/O of its own; `server` gives it sockets and a store."""
