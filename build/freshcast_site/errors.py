"""What can go wrong in building or serving the site."""

from freshcast.errors import FreshcastError


class SiteError(FreshcastError):
    """The site cannot be built or served. The message says why."""
