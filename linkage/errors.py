"""The one exception that means "the user can mend this"."""


class InputError(Exception):
    """Bad input. The message names the cause and the place; the command line prints it and exits 2."""
