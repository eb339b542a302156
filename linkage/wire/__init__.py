"""Our dialect: FIX messages to the rules' inputs, and the rules' outputs to FIX messages."""
