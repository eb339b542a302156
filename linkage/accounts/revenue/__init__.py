"""From trades and quotes to each exchange's share of net income, and its payment."""
