"""Message capacity: what each exchange holds, trades and pays for."""
