"""What can go wrong with a store. No message holds a password."""

from linkage.errors import InputError


class StoreError(InputError):
    """The database cannot be reached, read or written. A write that raises it may still have committed."""


class Occupied(StoreError):
    """Another hub holds the lock or the lease."""


class LeaseLost(StoreError):
    """Another hub has taken over."""


class Damaged(StoreError):
    """What is stored is not what was written."""
