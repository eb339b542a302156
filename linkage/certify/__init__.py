"""Testing a gateway against the Plan, and the kit that its engineer starts from."""
