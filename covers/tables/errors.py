from covers.errors import CoversError


class NoTableError(CoversError):
    """The file holds no table. An error if it was named, a stray file if it was only found."""
