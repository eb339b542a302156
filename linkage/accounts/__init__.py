"""The Plans' accounts: revenue, capacity, fees, costs and votes. They read files or a hub's history."""
