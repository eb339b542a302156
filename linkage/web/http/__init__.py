"""What every route stands on: connections, the guard, requests and long responses."""
